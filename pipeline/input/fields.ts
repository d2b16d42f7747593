import * as z from 'zod';
import { fileName, measure } from '../../fields/index.js';

export const presetField = z.union([fileName, z.record(z.string(), z.unknown())]);

export const byteSize = measure({
  advice: 'Give a size with its unit, such as 10MB, 800 kB or 8MiB.',
  min: 1000,
  max: 1e13,
  units: [
    [/^b(ytes)?$/i, 1],
    [/^kb?$/i, 1e3],
    [/^mb?$/i, 1e6],
    [/^gb?$/i, 1e9],
    [/^kib$/i, 2 ** 10],
    [/^mib$/i, 2 ** 20],
    [/^gib$/i, 2 ** 30],
  ],
}).transform(Math.floor);

export const encodingName = z
  .string()
  .trim()
  .regex(/^[\w .:-]{2,40}$/, 'is not the name of a code page. Write one such as windows-1250.');

export const jobCount = measure({ advice: 'Give a whole number from 1 to 1024.', min: 1, max: 1024, whole: true });

export const portNumber = measure({ advice: 'Give a port from 0 to 65535.', min: 0, max: 65535, whole: true });

export const loudness = measure({
  advice: 'Give LUFS from -40 to -8, such as -16.',
  min: -40,
  max: -8,
  units: [[/^(lufs|lkfs|db)$/i, 1]],
});

import * as z from 'zod';
import { badInput } from '../../../media/errors.js';
import { jsonOrNothing } from '../../../media/text/json-line.js';

// What earlier uploads put under a prefix is recorded in the bucket, so that any machine can go on from there.

export const recordName = '.screencast-upload.json';

/** For each name, the ETags that an object of ours may have there, each with the MD5 of its content. */
export type UploadRecord = Map<string, Record<string, string>>;

const schema = z.object({
  version: z.number(),
  files: z.record(z.string(), z.record(z.string(), z.string())).optional(),
});

export function parseRecord(text: string | undefined): UploadRecord {
  const { version = 1, files = {} } = schema.safeParse(jsonOrNothing(text ?? '')).data ?? {};
  if (version !== 1) throw badInput(`${recordName} in the bucket is from a newer release. Update screencast-pipeline.`);
  return new Map(Object.entries(files));
}

export const recordText = (record: UploadRecord): string =>
  `${JSON.stringify({ version: 1, files: Object.fromEntries([...record].sort(([a], [b]) => (a < b ? -1 : 1))) })}\n`;

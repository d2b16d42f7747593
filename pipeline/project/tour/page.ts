import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { quote } from '../../../fields/index.js';
import { badInput } from '../../../media/errors.js';
import { displayPath, readableFile, resolveFrom, statIfThere } from '../../../media/files/index.js';
import type { Tour } from '../../model/index.js';
import { someText } from './targets.js';

/** This machine, an IP address, or any host with a port. A bare `example.com` could as well be a file. */
const bareHost = /^(?:(?:[\w-]+\.)*localhost|\d+(?:\.\d+){3}|\[[\d:a-f]+\]|[\w.-]{2,}:\d+)(?::\d+)?(?:[/?#]|$)/i;

const withScheme = (written: string): string => (bareHost.test(written) ? `http://${written}` : written);
/** One letter before the colon is a drive. */
const hasScheme = (written: string): boolean => /^[a-z][a-z\d+.-]+:/i.test(written);
const isWebUrl = (written: string): boolean => /^https?:\/\//i.test(written) && URL.canParse(written);

/** Where a `goto` leads: a URL, or a link from the first page. */
export const link = someText('Give a path such as /settings, or a URL.')
  .transform((written) => withScheme(written.trim()))
  .refine(
    (written) => isWebUrl(written) || !hasScheme(written),
    'is no http or https URL. Correct it, or give a path such as /settings.',
  );

async function localPage(written: string, folder: string): Promise<{ file: string; suffix?: string }> {
  const whole = await resolveFrom(folder, written);
  // A name that exists has no query, whatever signs it holds.
  const cut = (await statIfThere(whole)) ? -1 : written.search(/[?#]/);
  if (cut < 0) return { file: whole };
  return { file: await resolveFrom(folder, written.slice(0, cut)), suffix: written.slice(cut) };
}

function pageOfFileUrl(written: string): { file: string; suffix?: string } {
  try {
    const url = new URL(written);
    return { file: fileURLToPath(url), suffix: url.search + url.hash || undefined };
  } catch {
    throw badInput(`${quote(written)} is not a file of this machine. Write its path instead.`);
  }
}

/** Whether a name stands for a page, and not for a recording. */
export async function namesPage(given: string): Promise<boolean> {
  if (/^(https?|file):/i.test(withScheme(given)) || /\.x?html?([?#]|$)/i.test(given)) return true;
  return (await statIfThere(path.join(given, 'index.html'))) !== undefined;
}

/** The first page of a tour: a URL, or a file that exists. `onInput` hears of the file before it is checked. */
export async function findPage(
  given: string,
  folder: string,
  onInput: (file: string) => unknown,
): Promise<Tour['page']> {
  const written = withScheme(given.trim());
  if (isWebUrl(written)) return { url: new URL(written).href };
  const isFileUrl = /^file:/i.test(written);
  if (hasScheme(written) && !isFileUrl)
    throw badInput('This is no http or https URL. Write one such as http://localhost:3000, or name an HTML file.');
  const page = isFileUrl ? pageOfFileUrl(written) : await localPage(written, folder);
  const found = await statIfThere(page.file);
  if (!found && /^[\w-]+(\.[\w-]+)*\.(?!x?html?\b)[a-z]{2,}([/?#]|$)/i.test(written))
    throw badInput(`${displayPath(page.file)} does not exist. For a site, start with https://.`);
  const file = found?.isDirectory() ? path.join(page.file, 'index.html') : page.file;
  await onInput(file);
  await readableFile(file);
  return { ...page, file };
}

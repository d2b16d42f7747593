import { problemsError, ScreencastError } from '../../media/errors.js';
import type { ImageFile, SetText } from '../../media/images/artwork.js';

// sharp loads only for a project that draws something.

/** Checks an image that the setting at `place` names. */
export async function readImage(file: string, place: string): Promise<ImageFile> {
  const { describeImage } = await import('../../media/images/image-file.js');
  return describeImage(file).catch((error: unknown) => {
    if (!(error instanceof ScreencastError)) throw error;
    throw problemsError('invalid-input', [{ message: `${place}: ${error.message}` }]);
  });
}

export const setText = async (text: string): Promise<SetText> =>
  (await import('../../media/images/set-text.js')).setText(text);

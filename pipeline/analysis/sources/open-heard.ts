import { problemsError, ScreencastError } from '../../../media/errors.js';
import { syntheticFacts } from '../../../media/probe/index.js';
import { clipProblems, withRanges } from '../../edits/index.js';
import { type Clip, type Edit, fileClip } from '../../model/index.js';
import type { Session } from '../../runtime/index.js';
import { openAudio, openSource } from './open-source.js';

/** A sound file is the narration of a picture that nothing reads. */
async function openSound(file: string, session: Session): Promise<Pick<Clip, 'source' | 'narration'>> {
  const narration = await openAudio(file, session);
  const { demuxer, duration: end } = narration.facts;
  const blank = { codec: 'png', width: 2, height: 2, rate: { num: 30, den: 1 }, times: [0], end };
  return { narration, source: { ...narration, facts: syntheticFacts(demuxer, blank) } };
}

/** Opens a video or a sound file as a clip, only to listen to it. A video keeps the clock that its edits have. */
export async function openHeard(file: string, edits: readonly Edit[], session: Session): Promise<Clip> {
  const opened = await openSource(file, session).then(
    (source) => ({ source }),
    (error: unknown) => {
      if (!(error instanceof ScreencastError && error.code === 'invalid-input')) throw error;
      return openSound(file, session).catch(() => Promise.reject(error));
    },
  );
  const clip = withRanges({ ...opened, spec: fileClip(file, edits) });
  const problems = clipProblems(clip);
  if (problems.length > 0) throw problemsError('invalid-input', problems);
  return clip;
}

import { availableParallelism } from 'node:os';
import pLimit from 'p-limit';
import { type Problem, problemsError, ScreencastError } from '../../../media/errors.js';
import type { Size } from '../../../media/geometry.js';
import {
  audioParts,
  clipProblems,
  completeEdits,
  findEdits,
  isEstimated,
  mainClip,
  searchedTexts,
  spokenSeconds,
  visibleBox,
  webcamAudio,
  webcamOf,
  withRanges,
} from '../../edits/index.js';
import { type Clip, type ClipSpec, type Edit, hasScript, sourceFiles } from '../../model/index.js';
import type { Session } from '../../runtime/index.js';
import { scriptOpener } from './open-script.js';
import { openAudio, openSource } from './open-source.js';
import { openStill } from './open-still.js';
import { withSentences } from './open-voice.js';
import { ownCaptions } from './own-captions.js';
import { openOnce } from './reopen.js';
import { withBackdrop } from './transparency.js';

/** What cards are drawn at in a project that has nothing else. */
const usualSize = { width: 1280, height: 720 };

/** Opens every clip's files once, and reports all that is wrong with any of them together. */
export async function openClips(asked: readonly ClipSpec[], session: Session): Promise<Clip[]> {
  const specs = await withSentences(asked, session, 'estimate');
  const limit = pLimit(availableParallelism());
  const oncePerFile = <T>(openFile: (file: string, session: Session) => Promise<T>): ((file: string) => Promise<T>) => {
    const opened = new Map<string, Promise<T>>();
    return (file) => opened.get(file) ?? (opened.set(file, limit(openFile, file, session)).get(file) as Promise<T>);
  };
  const [recording, audioFile] = [
    oncePerFile((file) =>
      openOnce(session, file, 'recording', async () => withBackdrop(await openSource(file, session), session)),
    ),
    oncePerFile((file) => openOnce(session, file, 'audio', () => openAudio(file, session))),
  ];
  const openScript = scriptOpener(
    session,
    specs.flatMap((spec) => searchedTexts(spec)),
  );
  // Scripts are asked for here, so that they start in the clips' order.
  for (const { source } of specs) if (hasScript(source)) openScript(source);
  const clips = new Map<ClipSpec, Clip>();
  const problems = new Map<ClipSpec, Problem[]>();
  const openClip = async (spec: ClipSpec, size: Size): Promise<void> => {
    const [file] = sourceFiles([spec]);
    let key = 'narration';
    try {
      const [narrated] = audioParts(spec, 'file');
      const narration = narrated === undefined ? undefined : await audioFile(narrated);
      key = 'webcam';
      const filmed = webcamOf(spec);
      const webcam = filmed && (await recording(filmed.file));
      const { source: from } = spec;
      key = from.kind;
      const heard = narration?.facts.duration ?? spokenSeconds(spec);
      const source = await (from.kind === 'file'
        ? recording(from.file)
        : hasScript(from)
          ? openScript(from)
          : openOnce(session, file, [from, size, heard], () => limit(openStill, from, size, heard, session)));
      const readOwn = async (): Promise<Edit<'captions'>[]> => [
        { kind: 'captions', cues: await limit(ownCaptions, source, session) },
      ];
      const complete = completeEdits(source.standIn ? { ...spec, edits: [] } : spec, source, session.note);
      const own =
        findEdits(spec, 'captions').length > 0
          ? []
          : await openOnce(session, undefined, ['captions', source.identity], readOwn);
      const clip = withRanges({ spec: { ...complete, edits: [...complete.edits, ...own] }, source, narration, webcam });
      clips.set(spec, { ...clip, webcamAudio: webcam && webcamAudio(spec, webcam) });
      // Times cannot be held against a length that is only an estimate.
      const isGuessed = (from.kind === 'card' || from.kind === 'image') && !from.duration && isEstimated(spec);
      if (!isGuessed) problems.set(spec, clipProblems(clip));
    } catch (error) {
      if (!(error instanceof ScreencastError && error.code === 'invalid-input')) throw error;
      problems.set(spec, [{ file, message: (spec.place ? `${spec.place(key)}: ` : '') + error.message }]);
    }
  };
  // A card takes the size of the main video, so the others come first.
  for (const cards of [false, true]) {
    const size = cards && clips.size > 0 ? visibleBox(mainClip([...clips.values()])) : usualSize;
    const settled = await Promise.allSettled(
      specs.filter(({ source }) => (source.kind === 'card') === cards).map((spec) => openClip(spec, size)),
    );
    for (const result of settled) if (result.status === 'rejected') throw result.reason;
  }
  const all = specs.flatMap((spec) => problems.get(spec) ?? []);
  if (all.length > 0) throw problemsError('invalid-input', all);
  return specs.flatMap((spec) => clips.get(spec) ?? []);
}

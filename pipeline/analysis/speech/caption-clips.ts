import { audioSource, captioned, clipTranscripts, hasMadeCaptions, isVoiced } from '../../edits/index.js';
import { type Clip, type Cue, placeCues, timelineOf } from '../../model/index.js';
import type { Session } from '../../runtime/index.js';
import type { Listening } from './auto-captions.js';

/** Gives the clips with the words of their captions. The code for speech loads only where a clip needs it. */
export async function captionClips(clips: readonly Clip[], settings: Listening, session: Session): Promise<Clip[]> {
  if (!clips.some(({ spec }) => hasMadeCaptions(spec) || isVoiced(spec))) return [...clips];
  return (await import('./auto-captions.js')).withWords(clips, settings, session);
}

/** For a dry run, which goes by the words that are cached. */
export const unheardNotes = (clips: readonly Clip[]): string[] =>
  clips
    .filter(({ spec }) => clipTranscripts(spec).some(({ words }) => !words))
    .map(
      (clip) =>
        `A dry run does not recognise speech, so the plan leaves out the captions of ${audioSource(clip).name}.`,
    );

/** The cues of a clip that is not edited, for its page. */
export async function uneditedCues(clip: Clip, settings: Listening, session: Session): Promise<Cue[]> {
  const clips = await captionClips([clip], settings, session);
  for (const text of unheardNotes(clips)) session.note(text);
  return placeCues(clips.map(captioned), timelineOf(clips, clip.source.facts.video.rate));
}

import { audioSource, captioned, findEdits, placeName } from '../edits/index.js';
import type { Clip, Range, Timeline } from '../model/index.js';
import { formatRange, formatTime, heardWords, keptCues, maskText, mutedCues } from '../model/index.js';

const someOf = (items: readonly string[]): string =>
  items.slice(0, 8).join(', ') + (items.length > 8 ? ` and ${items.length - 8} more` : '');

/** As `mute` takes it, with room for the error in a word's times. */
const roomy = ({ from, to }: Range, end: number): string =>
  formatRange({ from: Math.max(0, Math.floor(10 * from - 1) / 10), to: Math.min(end, Math.ceil(10 * to + 1) / 10) });

/** Where captions and sound may disagree: a cue that is muted, and a masked word that is not. No note quotes the words. */
export function* captionNotes(clips: readonly Clip[], timeline: Timeline, hasSound: boolean): Generator<string> {
  const all = clips.map(captioned);
  const [muted, kept] = [mutedCues(all, timeline), keptCues(all, timeline)];
  for (const [index, clip] of all.entries()) {
    const [{ name }, { spec }] = [audioSource(clips[index] as Clip), clips[index] as Clip];
    const own = <T extends { clip: number }>(items: readonly T[]): T[] => items.filter((each) => each.clip === index);
    const times = [...new Set(own(muted).map(({ cue }) => formatTime(cue.from)))];
    const outcome = clip.auto
      ? 'are left out, since they may hold the muted words. To keep the rest, time them clear of the mute'
      : 'still show. If they hold the muted words, remove those from the captions';
    if (times.length > 0) yield `The captions of ${name} at ${someOf(times)} overlap a mute, and ${outcome}.`;
    const masks = [
      ...(clip.transcripts ?? []).flatMap((transcript) => heardWords(clip, index, transcript, timeline)),
      ...(clip.auto ? own(kept).map(({ cue }) => cue) : []),
    ].filter(({ text }) => text.includes(maskText));
    if (hasSound && masks.length > 0)
      yield `The captions mask what is said in ${name} at ${someOf(masks.map((mask) => roomy(mask, clip.duration)))}, but the sound still has it. To silence it, mute that time.`;
    for (const { path, shown = [], text: written } of hasSound ? findEdits(spec, 'say') : [])
      if (shown.some(({ text }) => text.includes(maskText)) && !written.includes(maskText))
        yield `The captions mask a part of ${placeName(spec, path)}, but the voice still says it. To silence it, reword the text.`;
  }
}

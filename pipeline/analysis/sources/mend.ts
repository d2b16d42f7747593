import { badInput } from '../../../media/errors.js';
import { losslessEncoder } from '../../../media/ffmpeg/lossless.js';
import { displayPath } from '../../../media/files/paths.js';
import type { ContainerFacts, MediaFacts } from '../../../media/probe/facts.js';
import { probeAudio, probeRecording } from '../../../media/probe/probe.js';
import type { Session } from '../../runtime/session.js';
import { joinTakes } from './join-takes.js';
import { inputOf, onOwnClock, ownTimestamps, rewrap, steadyAudio } from './rewrap.js';

// A source can be cut only if its clock runs forward and its audio keeps one format. Any other is converted first.

const audioOptions = ({ audio, changingAudio }: ContainerFacts): string[] => [
  ...audio.flatMap(({ index }) => ['-map', `0:${index}`]),
  ...(changingAudio ? audio.flatMap((track, number) => steadyAudio(number, track)) : ['-c:a', 'pcm_f32le']),
];

/** Working files that may mend a recording, the cheapest first. */
async function* attempts(
  file: string,
  facts: MediaFacts,
  session: Session,
): AsyncGenerator<{ copy?: string; frames: number; remarks: string[] }> {
  if (facts.parts) return yield await joinTakes(file, facts.parts, session);
  const remarks = [
    ...(facts.brokenClock === 'jumps'
      ? ['has a clock that jumps. Its frames play in the order in which they are stored.']
      : []),
    ...(facts.changingAudio
      ? ['changes its sample rate or channels on the way, so its sound is converted to one format.']
      : []),
    ...(facts.brokenClock ? [] : facts.remarks),
  ];
  // ffmpeg mends the clock when it reads from the start. Where copying cannot give every frame a time, decoding can.
  const lossless = [...losslessEncoder(), ...(facts.brokenClock === 'missing' ? [] : ownTimestamps(session))];
  // Matroska would lose a display matrix, so a turned video is decoded upright.
  const copyable = facts.brokenClock !== 'missing' && !facts.video.transformed;
  for (const videoOptions of copyable ? [['-c:v', 'copy'], lossless] : [lossless]) {
    const options = ['-map', `0:${facts.video.index}`, ...videoOptions, ...audioOptions(facts)];
    yield {
      copy: await rewrap([inputOf(file, facts, ...(facts.brokenClock ? [] : onOwnClock(facts)))], options, session),
      frames: facts.brokenClock === 'missing' ? 0 : facts.video.packets,
      remarks,
    };
  }
}

/** Gives a working file that holds all of the recording on one clock, with its facts. */
export async function mendRecording(file: string, facts: MediaFacts, session: Session): Promise<[string, MediaFacts]> {
  for await (const { copy, frames, remarks } of attempts(file, facts, session)) {
    const mended = copy && (await probeRecording(session.tools, copy, session.signal));
    // Field pairs are stored as two packets, and a join may cost a frame or two.
    const wanted = (facts.video.interlaced ? frames / 2 : frames) * 0.98 - 2;
    if (!mended || mended.brokenClock || mended.video.times.length < wanted) continue;
    const {
      container,
      bytes,
      brokenClock,
      cutShort,
      chapters,
      date,
      video: { codec, profile },
    } = facts;
    const audio = mended.audio.map((track, index) => ({ ...track, codec: facts.audio[index]?.codec ?? track.codec }));
    const own = { container, bytes, brokenClock, cutShort, chapters, date, mended: true };
    return [
      copy,
      {
        ...mended,
        ...own,
        video: { ...mended.video, codec, profile, interlaced: mended.video.interlaced ?? facts.video.interlaced },
        audio,
        remarks: [
          ...new Set([
            ...remarks,
            ...mended.remarks,
            ...(facts.textStreams?.length ? ['had to be mended, which leaves its own captions out.'] : []),
          ]),
        ],
      },
    ];
  }
  throw badInput(
    `${displayPath(file)} has timestamps that cannot be mended without losing a part of it. Export it again from its recorder.`,
  );
}

export async function mendAudio(
  file: string,
  facts: ContainerFacts,
  session: Session,
): Promise<[string, ContainerFacts]> {
  const copy = await rewrap([inputOf(file, facts, ...onOwnClock(facts))], audioOptions(facts), session);
  if (!copy)
    throw badInput(`${displayPath(file)} changes its format in a way that cannot be read. Save it again as WAV.`);
  return [copy, await probeAudio(session.tools, copy, session.signal)];
}

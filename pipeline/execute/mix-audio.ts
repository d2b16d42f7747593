import { runSamples, SampleReader } from '../analysis/index.js';
import { type AudioPlan, type AudioRun, runLength } from '../plan/index.js';
import type { TaskGroup } from '../runtime/index.js';
import { applyGain } from './gain.js';

/** The gain in dB for a run. */
export type Gains = (run: AudioRun) => number;

const blockSamples = 8192;
/** Music up to this many seconds long is decoded once for all its repeats. */
const shortLoop = 30;

interface Playing {
  run: AudioRun;
  end: number;
  reader: SampleReader;
}

/** Gives a function that opens a run. */
function runOpener(tasks: TaskGroup, plan: AudioPlan, onBlock: () => void): (run: AudioRun) => SampleReader {
  const decode = (run: AudioRun): SampleReader => new SampleReader(runSamples(tasks, run, plan, onBlock));
  const [first, second] = plan.runs.filter(({ music }) => music);
  if (!first || !second || runLength(first) > shortLoop * plan.sampleRate) return decode;
  let loop: Promise<Buffer[]> | undefined;
  const decodeLoop = async (): Promise<Buffer[]> => {
    const blocks: Buffer[] = [];
    for await (const block of runSamples(tasks, first, plan, onBlock)) blocks.push(block);
    return blocks;
  };
  async function* repeat(): AsyncGenerator<Buffer> {
    loop ??= decodeLoop();
    yield* await loop;
  }
  return (run) => (run.music ? new SampleReader(repeat()) : decode(run));
}

/** The sum of a plan's runs, as raw samples. Only those that play are open. Time that no run covers is left out. */
export async function* mixedAudio(
  tasks: TaskGroup,
  plan: AudioPlan,
  gains: Gains,
  onBlock: () => void,
): AsyncGenerator<Buffer> {
  const [open, { channels }] = [runOpener(tasks, plan, onBlock), plan];
  const waiting = plan.runs.toSorted((a, b) => a.at - b.at).reverse();
  const playing = new Set<Playing>();
  try {
    for (let position = 0; waiting.length + playing.size > 0; ) {
      if (playing.size === 0) position = waiting.at(-1)?.at ?? position;
      while (waiting.at(-1)?.at === position) {
        const run = waiting.pop() as AudioRun;
        playing.add({ run, end: position + runLength(run), reader: open(run) });
      }
      const next = waiting.at(-1)?.at ?? Number.POSITIVE_INFINITY;
      const end = Math.min(position + blockSamples, next, ...[...playing].map((each) => each.end));
      let sum: Float32Array | undefined;
      for (const each of playing) {
        const block = await each.reader.read((end - position) * channels);
        applyGain(block, position, channels, 10 ** (gains(each.run) / 20), each.run.ramps);
        if (sum) for (let at = 0; at < block.length; at += 1) sum[at] = (sum[at] as number) + (block[at] as number);
        sum ??= block;
        if (each.end > end) continue;
        await each.reader.finish();
        playing.delete(each);
      }
      position = end;
      if (sum) yield Buffer.from(sum.buffer);
    }
  } finally {
    await Promise.allSettled([...playing].map(({ reader }) => reader.close()));
  }
}

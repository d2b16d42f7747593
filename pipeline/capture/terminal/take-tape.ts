import { badInput, ScreencastError } from '../../../media/errors.js';
import { displayPath } from '../../../media/files/index.js';
import { hashData } from '../../../media/hash.js';
import type { Layout } from '../../../media/terminal/look.js';
import { layOut } from '../../../media/terminal/paint/layout.js';
import { frameOf, replay } from '../../../media/terminal/replay.js';
import { type ScreenLog, writeScreenLog } from '../../../media/terminal/screen-log.js';
import type { Script, Source, Tape } from '../../model/index.js';
import type { Session } from '../../runtime/index.js';
import { chooseTake } from '../choose-take.js';
import { drawTake } from './draw-take.js';
import { atLine } from './failure.js';
import { runTape, scriptedSeconds, type TapeRun } from './run-tape.js';

/** Raise it when the same tape would give other screens. */
const takeVersion = 1;

/** What the cache holds beside a take's screens. It has nothing of what ran under Hide. */
interface Take extends Omit<TapeRun, 'events'> {
  log: Omit<ScreenLog, 'file'>;
}

async function layoutOf({ file, look, size }: Tape): Promise<Layout> {
  return layOut(look, size).catch((error: unknown) => {
    throw error instanceof ScreencastError ? badInput(`${displayPath(file)}: ${error.message}`) : error;
  });
}

/** All that decides what a tape's terminal shows. Of its look, programs can ask for the colours. */
function takeKey({ tape, folder }: Script, { columns, rows }: Layout): string {
  const { steps, requires, env, shell, framerate, playbackSpeed, cursorBlink, look } = tape;
  const script = [steps.map((step) => ({ ...step, pattern: undefined })), requires, env, shell, look.theme];
  return hashData(['take', takeVersion, folder, script, columns, rows, framerate, playbackSpeed, cursorBlink]);
}

async function logged(
  { events, ...run }: TapeRun,
  tape: Tape,
  layout: Layout,
  file: string,
  { signal }: Session,
): Promise<Take> {
  const options = { fps: tape.framerate, blink: tape.cursorBlink, frames: run.frames, signal };
  const { file: _, ...log } = await writeScreenLog(file, replay({ ...layout, events }, options));
  return { ...run, log };
}

function blankRun(tape: Tape): TapeRun {
  const frames = Math.max(1, frameOf(scriptedSeconds(tape), tape.framerate));
  return { events: [], frames, commands: [], keys: [], screenshots: [], notes: [], faulty: false };
}

/** A tape's take as a source. */
export async function takeTape(script: Script, session: Session): Promise<Source> {
  const { tape, folder, depends, strict = false } = script;
  const [name, layout] = [displayPath(tape.file), await layoutOf(tape)];
  const { take, file, standIn } = await chooseTake<Take>(
    {
      ...{ name, key: takeKey(script, layout), depends },
      serves: ({ faulty }) => !(strict && faulty),
      run: async (log) =>
        logged(await runTape({ tape, grid: layout, folder, strict }, session), tape, layout, log, session),
      blank: (log) => logged(blankRun(tape), tape, layout, log, session),
    },
    session,
  );
  const { log, frames, commands, keys, screenshots, notes } = take;
  for (const { text, ...place } of notes) session.note(atLine(place, text));
  const drawing = { name, log: { ...log, file }, look: tape.look, layout, fps: tape.framerate, frames };
  const terminal = { log: { file }, layout, commands, keys, screenshots };
  return { ...(await drawTake(drawing, session)), terminal, standIn };
}

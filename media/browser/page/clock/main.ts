import { clockName, type PageClock, type Report, type Tick } from '../../page-clock.js';
import { animate, endViewTransitions, noteAnimatedImages, unclocked } from './animations.js';
import { seen, watchDocument } from './changes.js';
import { nativeState, steadyCaret } from './native.js';
import { isWaiting } from './pending.js';
import { glide, isGliding, takeScrolled } from './scrolling.js';
import { drawn, pageNow, runTimers, setDate, tasks } from './timers.js';

// Runs in each document before its own scripts, and puts it on the take's clock.

/** For this many milliseconds, an empty page is taken to be starting. */
const startUp = 3000;

let reported = { changes: 0, reactions: 0 };
let started = false;

function isBlank(): boolean {
  const { body } = document;
  const shows = (element: Element): boolean =>
    element.checkVisibility() && !element.matches('script, style, :empty:is(div, span, main)');
  // biome-ignore lint/performance/useDomNodeTextContent: only text that is drawn counts.
  const hasText = (): boolean => !!body?.innerText.trim();
  started ||= pageNow() > startUp || hasText() || [...(body?.querySelectorAll(':not(:has(*))') ?? [])].some(shows);
  return !started;
}

/** Gives whether any of the page's code ran. */
async function step(elapsed: number): Promise<boolean> {
  // Animations come first, so that one which a timer starts begins at its beginning.
  animate(elapsed);
  const ran = await runTimers(elapsed);
  glide();
  return ran;
}

const isChanged = (): boolean => seen.changes !== reported.changes;

async function advance({
  elapsed,
  date,
  patience,
  cutsTransitions,
  hasty,
  alongside,
  spare = 0,
}: Tick): Promise<Report> {
  watchDocument();
  steadyCaret();
  setDate(date);
  let [ran, skipped] = [await step(elapsed), 0];
  for (; skipped < spare && !ran && !isChanged() && !isWaiting(patience); skipped += 1) ran = await step(elapsed);
  // A frame that is out of view is never drawn, so only the top document waits.
  const isTop = window === top;
  if (isTop && alongside && seen.echoes) await drawn();
  if (isTop && (ran || seen.echoes || isChanged())) await tasks();
  const before = seen.changes;
  seen.echoes = Boolean(hasty) && isChanged();
  if (isTop && !hasty && isChanged()) await drawn().then(tasks);
  if (cutsTransitions) endViewTransitions();
  if (seen.reactions !== reported.reactions || pageNow() < 100) noteAnimatedImages();
  const [last, native] = [reported, nativeState()];
  const moving = animate(0) || isGliding();
  reported = { ...seen };
  return {
    changed: seen.changes !== last.changes,
    ran,
    skipped,
    reacted: seen.reactions !== last.reactions,
    moving,
    restless: !hasty && seen.changes !== (isTop ? before : last.changes),
    waiting: isWaiting(patience),
    blank: isTop && isBlank(),
    scrolled: takeScrolled(),
    ...native,
    unseen: [...native.unseen, ...unclocked.splice(0)],
  };
}

Object.defineProperty(window, Symbol.for(clockName), { value: { setDate, advance } satisfies PageClock });

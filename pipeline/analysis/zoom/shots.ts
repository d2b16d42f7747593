import type { Box, Size } from '../../../media/geometry.js';
import { type Range, union } from '../../model/index.js';
import type { Action } from './actions.js';

// Turns actions into shots. Times are seconds as the viewer sees them, without the cuts.

export const ease = 0.7;

const seconds = {
  /** The view arrives this long before an action, and stays this long after it, or at least so long. */
  early: 0.2,
  hold: 1.4,
  leastHold: 0.3,
  /** Over a shorter pause than this, the view stays in. */
  pause: 4.5,
  /** The view rests at least this long between two moves. */
  rest: 1,
};

/** What one view holds. Its range runs from its first action to its last. */
interface Subject extends Range {
  box: Box;
  actions: Action[];
}

/** A subject's box, from the start of the move in to the end of the move out. */
export interface Shot extends Range {
  box: Box;
}

const fits = ({ width, height }: Box, room: Size): boolean => width <= room.width && height <= room.height;
const hasClick = ({ actions }: Subject): boolean => actions.some(({ kind }) => kind === 'click');

const hasTyping = ({ actions }: Subject): boolean => actions.some(({ kind }) => kind === 'typing');

const joined = (a: Subject, b: Subject): Subject => ({
  from: a.from,
  to: Math.max(a.to, b.to),
  box: union(a.box, b.box),
  actions: a.actions.concat(b.actions),
});

/** Joins each subject to the one before it where they pass a test. */
function joinWhere(subjects: readonly Subject[], test: (a: Subject, b: Subject) => boolean): Subject[] {
  const result: Subject[] = [];
  for (const subject of subjects) {
    const last = result.at(-1);
    if (last && test(last, subject)) result[result.length - 1] = joined(last, subject);
    else result.push(subject);
  }
  return result;
}

/** `close` is what the usual zoom holds, and `room` what the widest does. */
export function planShots(actions: readonly Action[], close: Size, room: Size): Shot[] {
  const wide = actions.filter(({ kind }) => kind === 'wide');
  const wideIn = (from: number, to: number): Action[] => wide.filter((each) => each.to > from && each.from < to);
  const outAndIn = 2 * ease + seconds.rest + seconds.early;
  /** Whether the view stays in from one subject to the next. After a recorded click, it does so even through a wide change, such as a dialog. */
  const staysIn = (a: Subject, b: Subject): boolean =>
    b.from - a.to < seconds.pause &&
    (wideIn(a.to, b.from).length === 0 ||
      (hasClick(a) && (hasClick(b) || hasTyping(b)) && b.from - a.to < outAndIn + seconds.leastHold));
  const single = actions
    .filter(({ kind }) => kind !== 'wide')
    .map(({ from, to, ...action }): Subject => ({ from, to, box: action, actions: [{ ...action, from, to }] }));
  const near = joinWhere(single, (a, b) => staysIn(a, b) && fits(union(a.box, b.box), close)).filter(
    (subject) =>
      hasClick(subject) ||
      hasTyping(subject) ||
      // A change just before or after a wide one is a part of that.
      (subject.actions.some(({ kind }) => kind === 'change') &&
        wideIn(subject.from - 0.5, subject.to + seconds.rest).length === 0),
  );
  /** A small move only distracts, where a slightly wider view holds both. */
  const shareView = (a: Box, b: Box): boolean => {
    const widthFor = ({ width, height }: Size): number =>
      Math.max(close.width, width, (height * close.width) / close.height);
    const both = union(a, b);
    return fits(both, room) && widthFor(both) <= 1.15 * Math.max(widthFor(a), widthFor(b));
  };
  // Subjects that follow too fast for a calm move also share a wider view, or none.
  const subjects = joinWhere(
    near,
    (a, b) =>
      staysIn(a, b) && (b.from - a.to < ease || b.from - a.from < ease + seconds.rest || shareView(a.box, b.box)),
  );
  for (const { from, to, box } of subjects.filter((subject) => !fits(subject.box, room)))
    wide.push({ ...box, from, to, kind: 'wide' });

  const shots: (Shot & { subject: Subject })[] = [];
  for (const subject of subjects.filter(({ box }) => fits(box, room))) {
    const last = shots.at(-1);
    const arrive = subject.from - seconds.early - ease;
    const before = hasClick(subject) ? [] : wideIn(arrive, subject.from);
    const from = Math.max(arrive, ...before.map(({ to }) => to));
    const leave = Math.min(
      subject.to + seconds.hold,
      ...wideIn(subject.to, subject.to + seconds.hold).map((each) => each.from - ease / 2),
    );
    const shot = {
      subject,
      box: subject.box,
      from,
      to: Math.max(leave, subject.to + (hasClick(subject) ? 2 * seconds.leastHold : 0)) + ease,
    };
    const pans =
      last &&
      (staysIn(last.subject, subject) ||
        (hasClick(subject) && from - last.subject.to < seconds.leastHold + ease + seconds.rest));
    if (last && pans) {
      shot.from = Math.max(arrive, last.subject.to, last.from + ease);
      last.to = shot.from;
      shot.to = Math.max(shot.to, shot.from + 2 * ease + seconds.leastHold);
    } else {
      if (last && hasClick(subject)) last.to = Math.min(last.to, from - seconds.rest);
      else if (last) shot.from = Math.max(from, last.to + seconds.rest);
      const isLate = shot.from + ease > subject.to + seconds.leastHold;
      if (!hasClick(subject) && (isLate || shot.to - shot.from < 2 * ease + seconds.rest)) continue;
    }
    shots.push(shot);
  }
  return shots;
}

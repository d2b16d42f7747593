import type { Rate } from '../../media/probe/facts.js';
import {
  dismissalOf,
  paddedBox,
  redactionsFor,
  type Scan,
  textsOf,
  timesShown,
  toMilliseconds,
} from '../model/findings.js';
import type { Clip } from '../model/job.js';
import { lengthInFrames } from '../model/timeline/sampling.js';
import type { Range } from '../model/timeline/time.js';
import { framesShowing } from '../plan/video/effects.js';
import type { ClipView, FindingView } from './protocol.js';

export function findingsView(clip: Clip, { sightings, skipped }: Scan, rate: Rate): NonNullable<ClipView['scan']> {
  const { spec, source } = clip;
  const framesOf = (range: Range): Range => {
    const { from, to } = framesShowing(range, source.facts.video, rate);
    return { from, to: Math.min(to, lengthInFrames(source.facts, rate)) };
  };
  const covers = redactionsFor(spec, sightings, textsOf(spec));
  const redactions = [...(spec.redact ?? []), ...covers];
  const findings = sightings.map((sighting): FindingView => {
    const { kind, hint, x, y, width, height } = sighting;
    const dismissal = dismissalOf(sighting, spec);
    return {
      ...framesOf(sighting),
      kind,
      hint,
      state: dismissal >= 0 ? 'dismissed' : timesShown(sighting, clip, redactions).length > 0 ? 'open' : 'covered',
      box: { x, y, width, height },
      seconds: toMilliseconds(sighting),
      dismissal,
      places: sighting.places.map((place) => ({ ...paddedBox(place), ...framesOf(place) })),
    };
  });
  return { findings, covers: covers.map((cover) => ({ ...cover, ...framesOf(cover) })), skipped };
}

import type { JSX } from 'preact';
import { formatRange, formatTime } from '../../../model/timeline/time.js';
import type { FindingView } from '../../protocol.js';
import { seek } from '../player/playback.js';
import { post, send } from '../state/server.js';
import {
  clip,
  clipIndex,
  editable,
  secondsOf,
  select,
  selectedFinding,
  status,
  timeOf,
  unsaved,
} from '../state/store.js';
import { Button } from './controls.js';

const stateNames = { open: 'Shows', covered: 'Hidden', dismissed: 'Dismissed' } as const;

export function FindingFields({ finding }: { finding: FindingView }): JSX.Element {
  const { kind, hint, state, box, seconds, dismissal } = finding;
  const locked = !editable.value || unsaved.value > 0;
  const judge = (accept: boolean): unknown =>
    send({ kind: 'judge-finding', clip: clipIndex.value, accept, box, ...seconds });
  return (
    <>
      <h2>Finding</h2>
      <p class="quiet">
        {kind} {hint} from {timeOf(finding.from)} to {timeOf(finding.to)}. {stateNames[state]}.
      </p>
      <div class="buttons">
        {state === 'open' && kind !== 'text' && (
          <Button kind="primary" disabled={locked} onPress={() => judge(true)}>
            Accept
          </Button>
        )}
        {state === 'dismissed' ? (
          <Button
            disabled={locked}
            onPress={() => send({ kind: 'restore-finding', clip: clipIndex.value, index: dismissal })}
          >
            Restore
          </Button>
        ) : (
          <Button disabled={locked} onPress={() => judge(false)}>
            Dismiss
          </Button>
        )}
      </div>
    </>
  );
}

function ScanControl(): JSX.Element | null {
  const [{ scan }, fraction] = [clip.value, status.value.scan?.fraction];
  if (!scan && fraction !== undefined) return <progress aria-label="Scan" value={fraction} />;
  if (!scan)
    return (
      <Button disabled={!editable.value} onPress={() => post(`scan/${clipIndex.value}`)}>
        Scan
      </Button>
    );
  return scan.findings.some(({ state, kind }) => state === 'open' && kind !== 'text') ? (
    <Button
      disabled={!editable.value || unsaved.value > 0}
      onPress={() => send({ kind: 'cover-secrets', clip: clipIndex.value })}
    >
      Accept all
    </Button>
  ) : null;
}

export function Secrets(): JSX.Element {
  const { scan } = clip.value;
  // The middle of a finding's time shows more of it than the start, where it may be one typed letter.
  const show = ({ from, to }: FindingView, index: number): void => {
    select('finding', index);
    seek(Math.floor((from + to) / 2));
  };
  return (
    <section class="secrets" aria-label="Secrets">
      <div class="heading">
        <h2>Secrets</h2>
        <ScanControl />
      </div>
      <ol class="rows">
        {scan?.findings.map((finding, index) => (
          <li key={index}>
            <button
              type="button"
              class={`row ${finding.state}`}
              aria-current={finding === selectedFinding.value}
              onClick={() => show(finding, index)}
            >
              <time>{formatTime(Math.floor(secondsOf(finding.from)))}</time>
              <span class="text">
                {finding.kind} {finding.hint}
              </span>
              <span class="state">{stateNames[finding.state]}</span>
            </button>
          </li>
        ))}
      </ol>
      {!scan && status.value.scan?.problem && <p role="alert">{status.value.scan.problem}</p>}
      {scan && (
        <p class="quiet">
          {scan.findings.length === 0 && 'Nothing was found. '}A scan can miss things.
          {scan.skipped.length > 0 &&
            ` Text went by too fast at ${scan.skipped.slice(0, 4).map(formatRange).join(', ')}.`}
        </p>
      )}
    </section>
  );
}

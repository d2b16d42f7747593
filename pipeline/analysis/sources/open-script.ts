import { ScreencastError } from '../../../media/errors.js';
import type { Search } from '../../capture/browser/privacy.js';
import type { Scripted, Source } from '../../model/index.js';
import type { Session } from '../../runtime/index.js';
import { openOnce } from './reopen.js';

/** A failed script's error holds its last screen, and a CI job's log is often public. */
async function withoutSecrets(error: unknown, texts: readonly string[]): Promise<never> {
  if (!(error instanceof ScreencastError && error.code === 'script-failed')) throw error;
  const search = await exactSearch();
  const [first, ...screen] = error.message.split('\n');
  const masked = screen.map((line) => {
    const secrets = search(line, { texts: [...texts], secrets: true });
    return line.replace(/./g, (unit, at: number) =>
      secrets.some(({ from, to }) => from <= at && at < to) ? '•' : unit,
    );
  });
  throw new ScreencastError(error.code, [first, ...masked].join('\n'), { problems: error.problems });
}

async function exactSearch(): Promise<Search> {
  const { secretsIn } = await import('../scan/text/rules.js');
  const { wordsIn } = await import('../scan/text/words.js');
  const { labelOf } = await import('../scan/text/label.js');
  return (text, { texts, secrets }) =>
    [
      ...(secrets ? secretsIn(text, 'exact') : []),
      ...texts.flatMap((wanted) => wordsIn(text, wanted).map((hit) => ({ ...hit, wanted }))),
    ].map(({ kind, from, to, ...hit }) => ({
      ...labelOf(kind, text.slice(from, to)),
      ...{ from, to, wanted: 'wanted' in hit ? String(hit.wanted) : undefined },
    }));
}

/**
 * Gives a function that takes scripts, each once. They run one at a time and in order, since one may need what another
 * leaves behind. After a failure no other starts. `texts` are those that the job redacts.
 */
export function scriptOpener(session: Session, texts: readonly string[]): (script: Scripted) => Promise<Source> {
  const taken = new Map<string, Promise<Source>>();
  let before: Promise<unknown> = Promise.resolve();
  const runs = session.scripts === 'run' || session.scripts === 'retake';
  const take = async (script: Scripted): Promise<Source> => {
    const taking =
      script.kind === 'terminal'
        ? (await import('../../capture/terminal/take-tape.js')).takeTape(script, session)
        : (await import('../../capture/browser/take-tour.js')).takeTour(script, await exactSearch(), session);
    return taking.catch((error: unknown) => withoutSecrets(error, texts));
  };
  return (script) => {
    const key = JSON.stringify(script.kind === 'terminal' ? [script.tape.file, script.depends, script.strict] : script);
    const source = taken.get(key) ?? before.then(() => openOnce(session, undefined, script, () => take(script)));
    taken.set(key, source);
    before = source.catch((error: unknown) => (runs ? Promise.reject(error) : undefined));
    before.catch(String);
    return source;
  };
}

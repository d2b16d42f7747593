import { expect, test } from 'vitest';
import { Matcher } from '../../../../pipeline/analysis/scan/text/match.js';
import { rowsOf } from '../../../../pipeline/analysis/scan/text/rows.js';
import { madeUp } from '../../../helpers/secrets/made-up.js';

const random = madeUp('text');
const token = random.formats.github()[1];

/** The matches on a screen of monospaced lines, each as its text with | where it wraps. A line of 60 fills the window. */
function matches(lines, texts = [], matcher = new Matcher(texts)) {
  const rows = rowsOf(
    lines.map((text, index) => {
      const lefts = [...text].map((_, at) => 10 * at);
      const reading = { text, lefts, rights: lefts.map((left) => left + 10) };
      return { x: 0, y: 20 * index, width: 10 * text.length, height: 16, atMargin: text.length === 60, reading };
    }),
  );
  return matcher
    .matchesOn(rows)
    .map(({ spans }) => spans.map(({ row, from, to }) => row.text.slice(from, to)).join('|'));
}

test.each(Object.keys(random.formats))('%s is found whole, and wherever it wraps', (format) => {
  for (let round = 0; round < 20; round += 1) {
    const [before, secret, after = ''] = random.formats[format]();
    expect(matches([before + secret + after, 'then the next line'])).toEqual([secret]);
    const padding = 59 - before.length - 1 - random.below(Math.min(28, secret.length - 1));
    const wrapped = `${'some text '.repeat(6).slice(0, padding)} ${before}${secret}${after}`.match(/.{1,60}/g);
    expect(
      matches([...wrapped, 'ann@host:~$ ls'])
        .join()
        .replaceAll('|', ''),
      wrapped.join('\n'),
    ).toContain(secret);
  }
});

test.each(['github', 'gitlab', 'stripe', 'google', 'npm'])('no %s key is missed for being pronounceable', (format) => {
  const own = madeUp(format);
  const keys = Array.from({ length: 1000 }, () => own.formats[format]()[1]);
  expect(keys.filter((key) => matches([key]).length === 0)).toEqual([]);
});

test.each([
  ['without its underscore', token.replace('_', '')],
  ['with a space for its underscore', token.replace('_', ' ')],
  ['with a space inside', `${token.slice(0, 20)} ${token.slice(20)}`],
  ['with spaces round a hyphen', random.formats.slack()[1].replace(/(?<=\d{13})-/, ' - ')],
  ['with look-alikes', `9hp_${token.slice(4, 12)}®¢]${token.slice(15)}`],
])('a token is found %s', (_, read) => {
  expect(matches([`use ${read} to sign in`])).toEqual([read]);
});

test('a wrapped token goes on where its zero is read as the @ of a prompt', () => {
  const [head, tail] = [token.slice(0, 11), `Wi${token.slice(13, 20)}@s${token.slice(22)}`];
  expect(matches([`${'so '.repeat(15)}use ${head}`, tail])).toEqual([`${head}|${tail}`]);
});

test('a secret does not go on into the next numbered line', () => {
  expect(matches([`10 use ${token}`, '11 CACHE_TTL=300'])).toEqual([token]);
});

test('a password goes on into three letters that stand alone beneath it', () => {
  expect(matches(['password: Velvet63sq', 'wit'])).toEqual(['Velvet63sq|wit']);
});

test('a private key is found from its first line or its last, and a certificate is not', () => {
  const [begin, ...rest] = random.keyBlock(3);
  const body = [rest.slice(0, -1).join('|')];
  expect(matches([begin, ...rest.slice(0, -1), '$ ls'])).toEqual(body);
  expect(matches(rest)).toEqual(body);
  expect(matches([begin, ...rest].map((line) => line.replace('RSA PRIVATE KEY', 'CERTIFICATE')))).toEqual([]);
});

test('hashes, UUIDs and checksums are no findings, whole or wrapped', () => {
  const lines = Array.from({ length: 1500 }, random.harmless);
  expect(lines.flatMap((line) => [...matches([line]), ...matches(line.match(/.{1,60}/g))])).toEqual([]);
});

test('a checksum that is read with a space in it is no finding, but a key after a whole one is', () => {
  const [sum, key] = [
    `${madeUp('sum').keyBlock(3).slice(1, 3).join('').replace(/\W/g, 'a').slice(0, 86)}==`,
    token.slice(4),
  ];
  expect(matches([`"integrity": "sha512-${sum.slice(0, 42)} ${sum.slice(42)}"`])).toEqual([]);
  expect(matches([`sha512-${sum} ${key}`])).toEqual([key]);
});

test.each([
  'password = os.environ["PASSWORD"]',
  'connect(user=user, password=password)',
  'export TOKEN=$GITHUB_TOKEN',
  'password: ********',
  'api_key: <your key>',
  'const token = await getToken();',
  'Enter the password: it is in your mail',
  'PWD=/home/ann/project',
  'bypass: enabled',
  'open http://localhost:3000/settings',
  'pip install sk-learn-extensions npm_config_registry',
  'export KEY_NAME=sk_live_PutYourOwnPrivateValueHere',
  'ASIA PACIFIC REGIONAL OFFICE',
  'Authorization: Bearer YOUR_ACCESS_TOKEN',
  'src/components/UserProfile/AccountSettings2FA.tsx',
])('%s is no finding', (line) => {
  expect(matches([line])).toEqual([]);
});

test.each(['ann@host:~$ ls', 'PS C:\\Users\\ann> dir', '$ ls', 'PORT=3000', '3f9a1c2 Mend the build', 'Done'])(
  'a token does not go on into %s',
  (next) => {
    expect(matches([`export GH=${token}`, next])).toEqual([token]);
  },
);

test.each([
  ['use ', random.formats.aws()[1].replace('AKIA', 'AKTA')],
  ['use ', random.formats.jwt()[1].replaceAll('eyJ', 'eyl')],
  ['API|_KEY=', random.formats.hexKey()[1]],
  ['nassword: ', 'Harbor63lEnKL'],
])('a secret is found where its prefix or name is misread, case %#', (before, read) => {
  expect(matches([before + read])).toEqual([read]);
});

test('in a narrow column, a token of no known length goes on into a short last row', () => {
  const start = token.slice(4, 30);
  expect(
    matches([`Authorization: Bearer ${start}`, 'Zikn', 'the next line is longer than the one with the token']),
  ).toEqual([`${start}|Zikn`]);
});

test('a password is known again where nothing names it', () => {
  const matcher = new Matcher([]);
  expect(matches(['DB_PASSWORD=tulip42xQz'], [], matcher)).toEqual(['tulip42xQz']);
  expect(matches(['you typed tulip42xQz before'], [], matcher)).toEqual(['tulip42xQz']);
});

test("the user's text is found in any case, misread or wrapped, and a similar word is not", () => {
  expect(matches(['ssh db.ACME.intemal now'], ['acme.internal'])).toEqual(['ACME.intemal']);
  expect(matches(['an invoice for Jürgen', 'Weiss is due'], ['Jurgen Weiss'])).toEqual(['Jürgen|Weiss']);
  expect(matches(['acne and a camera', 'internal notes'], ['acme', 'acme.internal'])).toEqual([]);
});

// Secrets and harmless look-alikes, made up from a seed. None is stored anywhere.
import { createHash } from 'node:crypto';

const [lower, digits] = ['abcdefghijklmnopqrstuvwxyz', '0123456789'];
const upper = lower.toUpperCase();
const base62 = lower + upper + digits;
const hex = `${digits}abcdef`;

export function madeUp(seed) {
  let count = 0;
  const below = (limit) => createHash('sha256').update(`${seed} ${count++}`).digest().readUInt32BE() % limit;
  const pick = (items) => items[below(items.length)];
  const of = (alphabet, length) => Array.from({ length }, () => pick(alphabet)).join('');
  const json = (value) => Buffer.from(JSON.stringify(value)).toString('base64url');
  const password = () => pick(['Harbor', 'tulip', 'Velvet', 'maple']) + of(digits, 2) + of(base62, 3 + below(5));
  const plain = () => pick(['', 'use ', 'export VALUE=', 'got: ', 'curl -u ']);

  /** Each gives the text before the secret, the secret, and the text after it. */
  const formats = {
    aws: () => [plain(), `AKIA${of(`${upper}234567`, 16)}`],
    awsSecret: () => ['aws_secret_access_key = ', of(`${base62}/+`, 40)],
    github: () => [plain(), `ghp_${of(base62, 36)}`],
    githubFine: () => [plain(), `github_pat_11${of(upper + digits, 20)}_${of(base62, 59)}`],
    gitlab: () => [plain(), `glpat-${of(base62, 20)}`],
    slack: () => [plain(), `xoxb-${of(digits, 12)}-${of(digits, 13)}-${of(base62, 24)}`],
    stripe: () => [plain(), `sk_live_${of(base62, 24)}`],
    google: () => [plain(), `AIzaSy${of(`${base62}_-`, 33)}`],
    openai: () => [plain(), `sk-proj-${of(base62, 48)}`],
    npm: () => [plain(), `npm_${of(base62, 36)}`],
    jwt: () => [plain(), `${json({ alg: 'HS256' })}.${json({ sub: of(digits, 6) })}.${of(`${base62}_-`, 43)}`],
    url: () => [pick(['postgres://app:', 'https://deploy:']), password(), '@db.example.com/main'],
    assignment: () => {
      const [before, after] = pick([['DB_PASSWORD='], ['password: '], ['"password": "', '",']]);
      return [before, password(), after];
    },
    hexKey: () => [pick(['API_KEY=', 'client_secret: ']), of(hex, 32)],
    bearer: () => ['Authorization: Bearer ', of(base62, 30)],
  };

  const words =
    'the build server reads each file and then writes a report for every team member before release while tests run again'.split(
      ' ',
    );
  const prose = (length) => Array.from({ length }, () => pick(words)).join(' ');
  const harmless = () =>
    pick([
      () => `commit ${of(hex, 40)}`,
      () => `${of(hex, 7)} ${prose(4)}`,
      () => `id: ${[8, 4, 4, 4, 12].map((length) => of(hex, length)).join('-')}`,
      () => `${of(hex, 64)}  release.tar.gz`,
      () => `digest: sha256:${of(hex, 64)}`,
      () => `"integrity": "sha512-${of(`${base62}+/`, 86)}=="`,
      () => 'const accessTokenExpiresAtUtc = getElementsByTagName(name);',
      ...Array(7).fill(() => prose(3 + below(6))),
    ])();

  const keyBlock = (rows) => [
    `-----BEGIN ${'RSA PRIVATE'} KEY-----`,
    ...Array.from({ length: rows }, () => of(`${base62}+/`, 64)),
    `${of(base62, 22)}==`,
    `-----END ${'RSA PRIVATE'} KEY-----`,
  ];
  return { below, formats, prose, harmless, keyBlock };
}

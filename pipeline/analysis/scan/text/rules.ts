import type { Hit } from './hit.js';
import { looksLikeKey, loosely, restOfKey, wordiness } from './looks.js';
import { prefixedKeys } from './prefixes.js';

const anyOf = (words: string): string => words.split(' ').map(loosely).join('|');
// An edge that cuts the tail off a p makes it another letter.
const passwordNames = anyOf('password assword passwd passphrase pass pwd');
const secretNames = anyOf(
  'secret token api_key access_key secret_key private_key auth_key account_key encryption_key master_key key_base credential',
);
const assignment = new RegExp(
  `(?:(${passwordNames})|${secretNames})["'\`*]{0,2} ?(=>|:=|=|:)( ?)(["'\`]*) ?(\\S{3,})`,
  'gi',
);
const placeholders = [
  /^(\$[{(]|\$[a-z_][a-z_:]*\W*$|%[\w(]+[%)]|\{\{|[<{[(][a-z_ -]*([>}\])]\W*)?$)/i,
  /^(~?\/[a-z]{3,}(\/|$)|\.\.|your|x{4}|\S?(.)\3{3})/i,
  /^(null|none|nil|true|false|undefined|str|string|required|optional|redacted)\W*$/i,
];
/** A variable, a path, a mask or a word that stands where a secret would. */
const isPlaceholder = (value: string): boolean =>
  !/[a-z\d]/i.test(value) || placeholders.some((each) => each.test(value));

function* assignments(text: string): Generator<Hit> {
  for (const { 0: whole, 1: password, 2: sign, 3: space, 4: quote, 5: word = '', index } of text.matchAll(assignment)) {
    const from = index + whole.length - word.length;
    const quoted = quote ? /^.{3,}?(?=["'`]+(?:[\s,;)}\]]|$))/.exec(text.slice(from))?.[0] : undefined;
    const value = quoted ?? word.replace(/&\w+=.*|["'`,;]+$|(?<=^[a-z_]+)\)\W*$/, '');
    const isCode = !quote && /^[a-z_][\w.]*[([]|^[a-z_]+(\.[a-z_]+)+$/i.test(value) && wordiness(value) > 0.5;
    if (isPlaceholder(value) || isCode || value.length < (password ? 4 : 8)) continue;
    // Plain words after "password:" are mostly prose or a variable. They count where a shell or a file would set them.
    const isSet =
      Boolean(quoted && !quoted.includes(' ')) || (sign === '=' && !space) || from + value.length === text.length;
    const namesItself = /pass|pwd|token|secret|key/i.test(value) && /^[a-z_-]+$/i.test(value);
    const plain = /^[a-z_ .-]+$/i.test(value) && wordiness(value) > 0.6;
    if (plain && (!password || !isSet || namesItself)) continue;
    if (password && /^pass$/i.test(password) && /[a-z]/.test(text[index - 1] ?? '')) continue;
    yield { kind: password ? 'password' : 'secret', from, to: from + value.length, closed: quoted !== undefined };
  }
}

/** Secrets that the text before them gives away. Each pattern ends with the secret. */
const introduced: [kind: string, pattern: RegExp, closed?: boolean][] = [
  ['url-password', /[a-z]{2} ?[:;.]? ?[/l1I7]?\/ ?[^\s:/@]{0,40} ?: ?([^\s/]{3,})(?= ?@ ?(?:[\w.-]{2}|.?$))/gi, true],
  ['url-password', /[a-z]{2}:\/\/[a-z_][\w-]{0,40}:((?!\d{1,5}\b)[^\s/@]{6,})(?=$|\.[a-z]{2})/gi],
  ['bearer-token', new RegExp(`(?:${anyOf('Bearer')}|ation: ?(?:Basic|Token)) ?(\\S{12}${restOfKey})`, 'gi')],
  ['password', new RegExp(`--(?:${anyOf('password token secret api-key')}) ["']?([^\\s-]\\S{5}${restOfKey})`, 'gi')],
  ['password', /(?:-u|--user) ["']?[\w.@-]+:([^\s"']{6,})/g],
  ['webhook', /(?:slack\.com\/services|discord\.com\/api\/webhooks)\/(\S{20,})/gi],
];

function* introducedSecrets(text: string): Generator<Hit> {
  for (const [kind, pattern, closed] of introduced) {
    for (const { 0: whole, 1: value = '', index } of text.matchAll(pattern)) {
      const to = index + whole.length;
      const telling = kind === 'url-password' ? !/^pass(word)?$/i.test(value) : wordiness(value) < 0.75;
      if (telling && !isPlaceholder(value)) yield { kind, from: to - value.length, to, closed };
    }
  }
}

/** What stands before a long random string that is no secret. */
const harmless = new RegExp(
  `${anyOf('commit sha1 sha256 sha384 sha512 md5 integrity checksum digest etag fingerprint base64 ssh-rsa ssh-ed ecdsa- pk_live pk_test')}|h[1l]:|://|www\\.`,
  'i',
);

/** A checksum of at most 88 characters, into which OCR has put a space. */
const partedChecksum = new RegExp(`(?:${anyOf('sha384- sha512-')})(?=.{0,92}$)[^\\s="']+ \\S+$`, 'i');

function* unmarkedKeys(text: string): Generator<Hit> {
  for (const { 0: word, index } of text.matchAll(/(?<![^\s"'`=:,(<>])[^\s"'`=:,;<>]{28,60}(?![^\s"'`,;<>])/g)) {
    if (
      looksLikeKey(word) &&
      !/[^\w+/-].*[^\w+/-]/.test(word) &&
      !partedChecksum.test(text.slice(0, index + word.length)) &&
      !harmless.test(text.slice(Math.max(0, index - 40), index + 12))
    )
      yield { kind: 'random-string', from: index, to: index + word.length };
  }
}

/** What looks secret in a text. Hits may overlap; the surest come first. */
export const secretsIn = (text: string): Hit[] => [
  ...prefixedKeys(text),
  ...introducedSecrets(text),
  ...assignments(text),
  ...unmarkedKeys(text),
];

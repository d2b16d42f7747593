import * as z from 'zod';

/** The parts of a Redis URL. */
export interface Address {
  /** The server and database, without any user or password. */
  name: string;
  host: string;
  port: number;
  db: number;
  username?: string;
  password?: string;
  tls?: object;
}

function isRedisUrl(text: string): boolean {
  if (!URL.canParse(text)) return false;
  const url = new URL(text);
  return (
    /^rediss?:$/.test(url.protocol) &&
    url.hostname !== '' &&
    /^(\/\d*)?$/.test(url.pathname) &&
    /^(\?db=\d+)?$/.test(url.search) &&
    url.hash === '' &&
    !/%(?![0-9a-f]{2})/i.test(text)
  );
}

function decodesAsUtf8(text: string): boolean {
  try {
    decodeURIComponent(text);
    return true;
  } catch {
    return false;
  }
}

function databasesIn(url: URL): number[] {
  return [url.pathname.slice(1), url.searchParams.get('db')].filter(Boolean).map(Number);
}

/** A Redis URL. Its errors never repeat it, because it may hold a password. */
export const queueUrl = z
  .string({ error: 'must be a URL such as redis://host:6379.' })
  .refine(isRedisUrl, {
    error:
      'is not a Redis URL. Write redis://host:6379, or rediss:// for TLS, and percent-encode any / ? # or % in a password. Only a database may follow, as /2 or ?db=2.',
    abort: true,
  })
  .refine(
    decodesAsUtf8,
    'has a user or password that is not UTF-8 once its % codes are decoded. Write a literal % as %25, or give the Redis user a UTF-8 password.',
  )
  .refine(
    (text) => new Set(databasesIn(new URL(text))).size < 2,
    'names two databases, one in its path and one in ?db=. Leave one out.',
  );

/** Takes apart a URL that {@link queueUrl} has accepted. */
export function parseAddress(text: string): Address {
  const url = new URL(text);
  const [db] = databasesIn(url);
  return {
    name: `${url.protocol}//${url.host}${db === undefined ? '' : `/${db}`}`,
    host: url.hostname.replace(/^\[|\]$/g, ''),
    port: Number(url.port || 6379),
    db: db ?? 0,
    username: decodeURIComponent(url.username) || undefined,
    password: decodeURIComponent(url.password) || process.env.SCREENCAST_QUEUE_PASSWORD || undefined,
    tls: url.protocol === 'rediss:' ? {} : undefined,
  };
}

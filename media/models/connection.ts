import { type Dispatcher, EnvHttpProxyAgent, request } from 'undici';
import { systemCode } from '../errors.js';
import { HubFault } from './failures.js';
import { hubEndpoint, hubToken, proxyIn, type TimeoutVariable, timeoutIn } from './settings.js';

export type Reply = Dispatcher.ResponseData;

export function header({ headers }: Reply, name: string): string | undefined {
  return [headers[name]].flat()[0];
}

async function authorization(): Promise<string | undefined> {
  const { username, password } = hubEndpoint();
  if (username) return `Basic ${Buffer.from(decodeURIComponent(`${username}:${password}`)).toString('base64')}`;
  const token = await hubToken();
  return token && `Bearer ${token}`;
}

/** Requests to the hub, through the user's proxy, with the time limit that `variable` sets. */
export class Connection {
  private readonly agent: Dispatcher;
  private readonly variable: TimeoutVariable;
  private readonly signal: AbortSignal | undefined;

  constructor(variable: TimeoutVariable, signal?: AbortSignal) {
    const timeout = timeoutIn(variable);
    [this.variable, this.signal] = [variable, signal];
    try {
      this.agent = new EnvHttpProxyAgent({
        httpProxy: proxyIn('HTTP_PROXY'),
        httpsProxy: proxyIn('HTTPS_PROXY'),
        // The time limits find a dead connection, and Wine cannot open one that has TCP keep-alive.
        connect: { keepAlive: false },
        connectTimeout: timeout,
        headersTimeout: timeout,
        bodyTimeout: timeout,
      });
    } catch (cause) {
      const fix = 'Write it as http://proxy.example.com:8080, or unset it.';
      throw new HubFault(`HTTPS_PROXY or HTTP_PROXY is not the address of a proxy. ${fix}`, { cause });
    }
  }

  /** Gives each reply in turn as it follows redirects. Only the hub's own origin gets the token. */
  async *follow(method: 'HEAD' | 'GET', start: URL, extra: Record<string, string> = {}): AsyncGenerator<Reply> {
    const credentials = await authorization();
    let url = start;
    for (let hop = 0; hop < 10; hop++) {
      const headers = {
        'user-agent': 'screencast-pipeline',
        // A compressed reply would have another length and ETag.
        'accept-encoding': 'identity',
        ...(credentials && url.origin === start.origin && { authorization: credentials }),
        ...extra,
      };
      const reply = await request(url, { method, headers, dispatcher: this.agent, signal: this.signal }).catch(
        (error: unknown) => Promise.reject(this.fault(url, error)),
      );
      // A body that nobody reads fails when the connection is closed.
      reply.body.on('error', () => undefined);
      yield reply;
      const next = reply.statusCode >= 300 && reply.statusCode < 400 && header(reply, 'location');
      if (!next) return;
      await reply.body.dump();
      url = URL.parse(next, url.href) ?? url;
    }
    throw new HubFault(`${start.host} redirects without end. Check HF_ENDPOINT and any proxy.`);
  }

  /** Puts a failure of the network in plain words. */
  fault({ host }: URL, cause: unknown): HubFault {
    const code = systemCode(cause) ?? '';
    if (/TIMEOUT|ETIMEDOUT/.test(code)) {
      const silence = `${host} sent nothing for ${timeoutIn(this.variable) / 1000} s`;
      return new HubFault(`${silence}. Check the network, or raise ${this.variable}.`, { cause, transient: true });
    }
    if (/SOCKET|ECONNRESET|EPIPE|LENGTH_MISMATCH/.test(code))
      return new HubFault(`the connection to ${host} broke. Run again to continue.`, { cause, transient: true });
    const fix = /CERT|SIGNATURE/.test(code)
      ? "If your network has its own certificate authority, name that one's file in NODE_EXTRA_CA_CERTS."
      : 'Connect to the internet, or set HTTPS_PROXY if you need a proxy, and run again.';
    const reason = /^(UND_|$)/.test(code) && cause instanceof Error ? cause.message : code;
    return new HubFault(`${host} cannot be reached (${reason}). ${fix}`, { cause });
  }

  close(): Promise<void> {
    return this.agent.destroy();
  }
}

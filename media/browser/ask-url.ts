import http from 'node:http';
import https from 'node:https';
import { systemCode } from '../errors.js';

/** An HTTP status. `silent` is a server that took the connection and gave no answer, and `closed` is none at all. */
export type Answer = number | 'silent' | 'closed';

/** A browser takes any name under localhost for both loopback addresses, whatever the system's resolver says. */
const isLocalName = (host: string): boolean => /(^|\.)localhost\.?$/.test(host);

function askHost(url: URL, hostname: string, signal: AbortSignal): Promise<Answer> {
  return new Promise((resolve) => {
    let connected = false;
    const options = {
      hostname,
      headers: { host: url.host, accept: 'text/html,*/*' },
      agent: false,
      signal,
      // Only the status is read, so a dev server's own certificate will do. No password goes to an unchecked server.
      rejectUnauthorized: false,
      auth: null,
    };
    (url.protocol === 'https:' ? https : http)
      .get(url, options, (response) => {
        resolve(response.statusCode ?? 'silent');
        response.destroy();
      })
      .on('socket', (socket) => socket.once('connect', () => (connected = true)))
      // Docker takes a connection to a published port, and drops it if nothing listens in the container.
      .on('error', (error) =>
        resolve(connected && !/ECONNRESET|EPIPE/.test(`${systemCode(error)}`) ? 'silent' : 'closed'),
      );
  });
}

/** Asks for a URL once. The signal ends the wait for a slow answer. */
export async function askUrl(address: string, signal: AbortSignal): Promise<Answer> {
  const url = new URL(address);
  for (const host of isLocalName(url.hostname) ? ['::1', '127.0.0.1'] : [url.hostname.replace(/^\[|\]$/g, '')]) {
    const answer = await askHost(url, host, signal);
    if (answer !== 'closed') return answer;
  }
  return 'closed';
}

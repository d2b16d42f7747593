import type { IncomingMessage, Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { badInput, systemCode } from '../errors.js';

/** Any web page can point a name of its own at this machine, and would then be able to read what is served. */
export const hasLocalHost = ({ headers }: IncomingMessage): boolean =>
  /^(localhost|127\.0\.0\.1)(:\d+)?$/.test(headers.host ?? '');

/** Opens a server to this machine alone. */
export async function listen(server: Server, port: number): Promise<{ url: string; close(): Promise<void> }> {
  await new Promise<void>((resolve, reject) => server.once('error', reject).listen(port, '127.0.0.1', resolve)).catch(
    (error) => {
      const cause = systemCode(error) === 'EADDRINUSE' ? 'is in use' : `cannot be opened (${systemCode(error)})`;
      throw badInput(`Port ${port} ${cause}. Choose another with --port, or leave it out.`);
    },
  );
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/`,
    close: () => new Promise((resolve) => server.close(() => resolve()).closeAllConnections()),
  };
}

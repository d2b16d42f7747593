import { randomBytes, timingSafeEqual } from 'node:crypto';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import { badInput, ScreencastError } from '../errors.js';
import { jsonOrNothing } from '../text/json-line.js';
import { hasLocalHost, listen } from './listen.js';

/** Answers a request that passed the checks. `steps` are those of its path after the token, decoded. */
export type Handler = (steps: string[], request: IncomingMessage, response: ServerResponse) => Promise<unknown>;

const bodyLimit = 1 << 20;

export function answerWith(response: ServerResponse, status: number, type: string, body: string | Uint8Array): void {
  response.writeHead(status, { 'Content-Type': type }).end(body);
}

export const answerText = (response: ServerResponse, status: number, text: string): void =>
  answerWith(response, status, 'text/plain; charset=utf-8', text);

export async function readJsonBody(request: IncomingMessage): Promise<unknown> {
  let body = Buffer.alloc(0);
  for await (const block of request) {
    body = Buffer.concat([body, block]);
    if (body.length > bodyLimit) throw badInput('The request is too large.');
  }
  return jsonOrNothing(body.toString());
}

/** Serves whoever has its URL, whose first step is a random token. Relative URLs then carry the token by themselves. */
export async function servePrivately(handler: Handler, port: number): Promise<{ url: string; close(): Promise<void> }> {
  const token = randomBytes(24).toString('hex');
  const answer = async (request: IncomingMessage, response: ServerResponse): Promise<unknown> => {
    const { host, origin = `http://${host}` } = request.headers;
    if (!hasLocalHost(request) || origin !== `http://${host}`)
      return answerText(response, 403, 'Only the page itself may ask for this.');
    const [, given = '', ...steps] = (request.url ?? '').split('?')[0]?.split('/') ?? [];
    if (Buffer.byteLength(given) !== token.length || !timingSafeEqual(Buffer.from(given), Buffer.from(token)))
      return answerText(response, 403, 'Open the whole address that screencast printed.');
    if (steps.length === 0) return response.writeHead(302, { Location: `/${token}/` }).end();
    response.setHeader('Cache-Control', 'no-store');
    response.setHeader('Referrer-Policy', 'same-origin');
    response.setHeader('X-Content-Type-Options', 'nosniff');
    response.setHeader('Cross-Origin-Resource-Policy', 'same-origin');
    return handler(steps.map(decodeURIComponent), request, response);
  };
  const server = createServer((request, response) =>
    answer(request, response).catch((error: Error) =>
      response.headersSent
        ? response.destroy()
        : answerText(
            response,
            error instanceof ScreencastError || error instanceof URIError ? 400 : 500,
            error.message,
          ),
    ),
  );
  const { url, close } = await listen(server, port);
  return { url: `${url}${token}/`, close };
}

import { once } from 'node:events';
import { createServer, request } from 'node:http';
import { execa } from 'execa';
import { afterAll, beforeAll, beforeEach } from 'vitest';
import { at, root } from './files.js';

/** With these, the client has no reason to try any address but the endpoint. */
export const s3Environment = {
  AWS_ACCESS_KEY_ID: 'S3RVER',
  AWS_SECRET_ACCESS_KEY: 'S3RVER',
  AWS_SESSION_TOKEN: '',
  AWS_PROFILE: '',
  AWS_REGION: 'us-east-1',
  AWS_EC2_METADATA_DISABLED: 'true',
  AWS_CONFIG_FILE: at('no-config'),
  AWS_SHARED_CREDENTIALS_FILE: at('no-credentials'),
  AWS_CONTAINER_CREDENTIALS_RELATIVE_URI: '',
  AWS_CONTAINER_CREDENTIALS_FULL_URI: '',
  AWS_WEB_IDENTITY_TOKEN_FILE: '',
};

export function refuse(response, status, code) {
  response.writeHead(status, { 'content-type': 'application/xml' }).end(`<Error><Code>${code}</Code></Error>`);
}

/** s3rver cannot list or abort unfinished uploads, so the proxy keeps that list. True if it has answered. */
function answerForUploads(unfinished, method, url, response) {
  if (method === 'GET' && url.searchParams.has('uploads')) {
    const entries = [...unfinished].map(([id, key]) => `<Upload><Key>${key}</Key><UploadId>${id}</UploadId></Upload>`);
    return response.end(`<ListMultipartUploadsResult>${entries.join('')}</ListMultipartUploadsResult>`);
  }
  if (method === 'PUT' || !url.searchParams.has('uploadId')) return false;
  unfinished.delete(url.searchParams.get('uploadId'));
  return method === 'DELETE' && response.writeHead(204).end();
}

/**
 * Starts s3rver on the loopback address with the bucket `videos`, behind a proxy. The proxy logs `requests`, and lets
 * `intercept` answer in the server's place by returning true.
 */
export function useS3() {
  const s3 = { requests: [], unfinished: new Map() };
  let server;
  let port;
  const proxy = createServer(async (incoming, response) => {
    const { method, headers } = incoming;
    const url = new URL(incoming.url, s3.endpoint);
    const entry = {
      method,
      headers,
      key: decodeURIComponent(url.pathname).replace(/^\/videos\/?/, ''),
      part: url.searchParams.get('partNumber'),
    };
    s3.requests.push(entry);
    if (await s3.intercept?.(entry, incoming, response)) return;
    if (answerForUploads(s3.unfinished, method, url, response)) return;
    const onward = request({ host: '127.0.0.1', port, method, headers, path: incoming.url }, (answer) => {
      if (url.searchParams.has('uploads'))
        answer.on('data', (data) => s3.unfinished.set(/<UploadId>(.*?)</.exec(data)?.[1], entry.key));
      answer.pipe(response.writeHead(answer.statusCode, answer.headers));
    });
    incoming.pipe(onward.on('error', () => response.destroy()));
  });
  beforeAll(async () => {
    const options = JSON.stringify({
      directory: at('s3', 'data'),
      address: '127.0.0.1',
      port: 0,
      silent: true,
      configureBuckets: [{ name: 'videos' }],
    });
    const script = `new (require('@20minutes/s3rver'))(${options}).run().then(({ port }) => console.log('%s', port))`;
    server = execa(process.execPath, ['--openssl-legacy-provider', '-e', script], { cwd: root, reject: false });
    port = Number(await once(server.stdout, 'data'));
    await once(proxy.listen(0, '127.0.0.1'), 'listening');
    s3.endpoint = `http://127.0.0.1:${proxy.address().port}`;
  });
  beforeEach(() => {
    Object.assign(s3, { requests: [], intercept: undefined });
  });
  afterAll(() => {
    server.kill();
    proxy.closeAllConnections();
    proxy.close();
  });
  return s3;
}

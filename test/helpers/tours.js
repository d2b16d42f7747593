import { copyFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { onTestFinished } from 'vitest';
import { listen } from '../../media/server/listen.js';
import { openClips } from '../../pipeline/analysis/index.js';
import { loadProject } from '../../pipeline/project/load.js';
import { withSession } from '../../pipeline/runtime/index.js';
import { at, write } from './files.js';

let made = 0;

/** Serves pages by their path until the test ends. A function gives its page when it likes. `told` collects what pages post. */
export async function site(pages) {
  const told = [];
  const server = createServer(async (request, response) => {
    if (request.method === 'POST') told.push(Buffer.concat(await request.toArray()).toString());
    const page = request.method === 'POST' ? '' : pages[request.url];
    const body = typeof page === 'function' ? await page() : page;
    const tell = '<script>tell = (...what) => fetch("/", { method: "POST", body: what.join(" ") })</script>';
    response.writeHead(body === undefined ? 404 : 200, { 'Content-Type': 'text/html; charset=utf-8' });
    response.end(body?.startsWith('<') ? `<!doctype html>${tell}${body}` : body);
  });
  const { url, close } = await listen(server, 0);
  onTestFinished(close);
  return { url, told };
}

/** A project of one small browser clip, whose first step is on line 4 unless it has other `keys`. */
export function tourProject(url, steps, keys = {}, name = `tour-${made++}`) {
  const clip = Object.entries({ browser: url, size: '320x240', fps: 10, ...keys });
  const head = clip.map(([key, value]) => `${key}: ${JSON.stringify(value)}`).join(', ');
  const lines = steps.map((step) => `    ${JSON.stringify(step)},\n`).join('');
  return write(
    `${name}/screencast.yaml`,
    `outputs: [{ file: out.mp4 }]\nclips:\n  - { ${head}, steps: [\n${lines}    ] }\n`,
  );
}

/** A project's take, with its lossless video as `file`. */
export function takeOf(project, scripts = 'run') {
  return withSession({}, async (session) => {
    const { job } = await loadProject(project, {}, session, String);
    const [{ source }] = await openClips(job.clips, { ...session, scripts });
    const file = at(`take-${made++}.mov`);
    copyFileSync(source.file, file);
    return { ...source, file, notes: session.notes.join('\n') };
  });
}

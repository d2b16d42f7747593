// Lantern, a project board to make a tour of. Run it with: node server.js [PORT]
import { randomUUID } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { json } from 'node:stream/consumers';
import { apiKey, members, projects } from './data.js';

const port = Number(process.argv[2] ?? 47613);
const session = `session=${randomUUID()}`;

const file = (name, type) => () => ({ type, body: readFileSync(new URL(`public/${name}`, import.meta.url)) });
const reply = (value, status = 200) => ({ status, type: 'application/json', body: JSON.stringify(value) });
const signedIn = (route) => (request) =>
  request.headers.cookie?.includes(session) ? route(request) : reply({ error: 'Sign in first.' }, 401);

const routes = {
  'GET /': file('index.html', 'text/html'),
  'GET /style.css': file('style.css', 'text/css'),
  'GET /board.js': file('board.js', 'text/javascript'),
  'POST /api/session': async (request) =>
    (await json(request)).password === 'demo'
      ? { ...reply({}), headers: { 'set-cookie': `${session}; HttpOnly; SameSite=Strict` } }
      : reply({ error: 'The password is “demo”.' }, 401),
  'GET /api/board': signedIn(() => reply({ projects, members, apiKey })),
  'POST /api/projects': signedIn(async (request) => {
    const { name, team } = await json(request);
    projects.unshift({ name, team, owner: members[0].name, done: 0, tasks: 6 });
    return reply(projects[0], 201);
  }),
};

createServer(async (request, response) => {
  const route = routes[`${request.method} ${request.url.split('?')[0]}`] ?? (() => reply({ error: 'Not found.' }, 404));
  const answer = await Promise.resolve(route(request)).catch((error) => reply({ error: error.message }, 400));
  response.writeHead(answer.status ?? 200, { 'content-type': `${answer.type}; charset=utf-8`, ...answer.headers });
  response.end(answer.body);
}).listen(port, '127.0.0.1', () => console.log(`Lantern is at http://127.0.0.1:${port}`));

// Lists Lantern's projects. Run it with: node cli.js projects [TEAM]
import { projects } from './data.js';

const [command, wanted] = process.argv.slice(2);
if (command !== 'projects') {
  console.error('Usage: lantern projects [TEAM]');
  process.exit(2);
}

const paint = (code, text) => `\x1b[${code}m${text}\x1b[0m`;
const colours = { Engineering: 34, Design: 35, Support: 32, Marketing: 33 };

console.log(paint(1, `\n  ${'Project'.padEnd(20)}${'Team'.padEnd(15)}Tasks`));
for (const { name, team, done, tasks } of projects.filter((project) => !wanted || project.team === wanted)) {
  const filled = Math.round((20 * done) / tasks);
  const bar = paint(colours[team], '━'.repeat(filled)) + paint(90, '━'.repeat(20 - filled));
  console.log(`  ${name.padEnd(20)}${paint(colours[team], team.padEnd(15))}${bar}  ${done} of ${tasks}`);
}

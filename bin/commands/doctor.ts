import type { Command } from 'commander';
import { examples, perform } from '../define.js';
import { table } from '../format.js';

export function addDoctor(program: Command): void {
  const command = program.command('doctor').description("check this machine's tools and folders");
  examples(command, ['screencast doctor', 'screencast doctor --json']);
  perform(command, async ({ library }) => {
    const data = await library.doctor();
    const rows = data.findings.flatMap(({ status, name, detail }) =>
      detail.split('\n').map((line, index) => (index === 0 ? [status, name, line] : ['', '', line])),
    );
    return { data, text: table(rows), status: data.healthy ? 0 : 1 };
  });
}

import { execa } from 'execa';
import { at, root } from './files.js';

export async function packed() {
  const { stdout } = await execa('npm', ['pack', '--pack-destination', at()], { cwd: root });
  return at(stdout.split('\n').at(-1));
}

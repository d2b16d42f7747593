import { cpSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { execa } from 'execa';
import { at, root, write } from './files.js';

/** The last build as a tarball. It is packed from a copy without `prepare`, which would rewrite dist under other tests. */
export async function packed() {
  const { scripts, ...manifest } = JSON.parse(readFileSync(path.join(root, 'package.json'), 'utf8'));
  for (const name of [...manifest.files, 'README.md'])
    cpSync(path.join(root, name), at('package', name), { recursive: true });
  write('package/package.json', JSON.stringify({ ...manifest, scripts: { ...scripts, prepare: undefined } }));
  const { stdout } = await execa('npm', ['pack', '--pack-destination', at()], { cwd: at('package') });
  return at(stdout.split('\n').at(-1));
}

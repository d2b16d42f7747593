// Bundles the command line with the packages that every command loads. Node would spend half a second on their
// hundreds of small modules. The library in dist/pipeline stays as tsc wrote it.
import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { build } from 'esbuild';

const { dependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
const bundled = ['commander', 'entities', 'execa', 'p-limit', 'yaml', 'zod'];

rmSync('dist/bin', { recursive: true, force: true });
const { metafile } = await build({
  entryPoints: ['bin/screencast.ts'],
  outdir: 'dist/bin',
  external: Object.keys(dependencies).filter((name) => !bundled.includes(name)),
  bundle: true,
  splitting: true,
  platform: 'node',
  format: 'esm',
  target: 'node20',
  metafile: true,
  // The CommonJS packages among them call require.
  banner: {
    js: "import { createRequire as requireFrom } from 'node:module'; const require = requireFrom(import.meta.url);",
  },
});

const folders = new Set(
  Object.keys(metafile.inputs).flatMap((file) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(file)?.[0] ?? []),
);
const licences = [...folders].sort().flatMap((folder) =>
  readdirSync(folder)
    .filter((name) => /^licen[cs]e/i.test(name))
    .map((name) => `${folder.replace(/^.*node_modules\//, '')}\n\n${readFileSync(`${folder}/${name}`, 'utf8')}`),
);
writeFileSync('dist/bin/LICENSES.txt', licences.join('\n\n'));

// Bundles the command line with the packages that every command loads. Node would spend half a second on their
// hundreds of small modules. The library in dist/pipeline stays as tsc wrote it. Also bundles the editor's page.
import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { build } from 'esbuild';

const { dependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
const bundled = ['commander', 'entities', 'execa', 'p-limit', 'yaml', 'zod'];

/** Bundles into an empty folder, with the licences of the packages that went in. */
async function bundle(options) {
  rmSync(options.outdir, { recursive: true, force: true });
  const { metafile } = await build({ ...options, bundle: true, metafile: true });
  const folders = new Set(
    Object.keys(metafile.inputs).flatMap((file) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(file)?.[0] ?? []),
  );
  const licences = [...folders].sort().flatMap((folder) =>
    readdirSync(folder)
      .filter((name) => /^licen[cs]e/i.test(name))
      .map((name) => `${folder.replace(/^.*node_modules\//, '')}\n\n${readFileSync(`${folder}/${name}`, 'utf8')}`),
  );
  writeFileSync(`${options.outdir}/LICENSES.txt`, licences.join('\n\n'));
}

await bundle({
  entryPoints: ['pipeline/editor/browser/main.tsx'],
  outdir: 'dist/editor',
  target: 'es2022',
  minify: true,
});
await bundle({
  entryPoints: ['bin/screencast.ts'],
  outdir: 'dist/bin',
  external: Object.keys(dependencies).filter((name) => !bundled.includes(name)),
  splitting: true,
  platform: 'node',
  format: 'esm',
  target: 'node20',
  // The CommonJS packages among them call require.
  banner: {
    js: "import { createRequire as requireFrom } from 'node:module'; const require = requireFrom(import.meta.url);",
  },
});

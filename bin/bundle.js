// Writes all of dist but the typings and the page's scripts, which tsc adds. The packages in "dependencies" stay
// outside. Any other that the source imports is bundled, since Node is slow to load hundreds of small modules, and
// since several packages are many times the size of the part that runs.
import { cpSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { build } from 'esbuild';
import woff2 from 'wawoff2';

const manifest = (folder) => JSON.parse(readFileSync(`${folder}/package.json`, 'utf8'));
// Less text is quicker to parse. Names and short lines stay, so that a stack trace can be read.
const forNode = { platform: 'node', target: 'node20', minifyWhitespace: true, lineLimit: 120 };

// The CommonJS packages use require and __dirname.
const asModules = {
  ...forNode,
  format: 'esm',
  // These two are dependencies only because the typings name them.
  external: Object.keys(manifest('.').dependencies).filter((name) => !['yaml', 'zod'].includes(name)),
  define: { __dirname: 'import.meta.dirname' },
  banner: {
    js: "import { createRequire as requireFrom } from 'node:module'; const require = requireFrom(import.meta.url);",
  },
};
const foldersIn = (folder) =>
  readdirSync(folder, { withFileTypes: true })
    .filter((entry) => entry.isDirectory())
    .map(({ name }) => name);

const bundles = [
  // The command line and the library share their chunks. Each `import()` starts a chunk that loads when it is needed.
  {
    ...asModules,
    entryPoints: ['bin/screencast.ts', 'pipeline/index.ts'],
    outdir: 'dist',
    chunkNames: 'chunks/[name]-[hash]',
    splitting: true,
    // The AWS client loads its credential providers with `import()`, and a CommonJS chunk would have no named exports.
    mainFields: ['module', 'main'],
  },
  // Each of these folders is a program that runs a speech model.
  ...foldersIn('media/speech').map((name) => ({
    ...asModules,
    entryPoints: [`media/speech/${name}/main.ts`],
    outfile: `dist/speech/${name}.js`,
  })),
  // Functions that are not async call these two, so they load with `require`.
  {
    ...forNode,
    entryPoints: { execa: 'execa', 'fluent-ffmpeg': 'fluent-ffmpeg' },
    outdir: 'dist/vendor',
    outExtension: { '.js': '.cjs' },
  },
  // This program ends an app or a browser that has outlived us.
  { ...forNode, entryPoints: ['media/processes/reaper.ts'], outfile: 'dist/reaper.js', format: 'esm' },
  // Tesseract's thread looks for its WebAssembly in its own folder.
  {
    ...forNode,
    entryPoints: ['node_modules/tesseract.js/src/worker-script/node/index.js'],
    outfile: 'dist/vendor/tesseract.js-core/worker.cjs',
  },
  { entryPoints: ['pipeline/editor/browser/main.tsx'], outdir: 'dist/editor', target: 'es2022', minify: true },
  // Each of these folders is a script that a take puts into the pages that it shows.
  ...foldersIn('media/browser/page').map((name) => ({
    entryPoints: [`media/browser/page/${name}/main.ts`],
    outfile: `dist/page/${name}.js`,
    // The fake timers ask for these only under Node.
    external: ['perf_hooks', 'timers', 'util'],
    target: 'es2022',
    minify: true,
  })),
];

/** Files of packages that are read at run time, from dist/vendor. */
const vendored = [
  '@expo-google-fonts/inter/400Regular/Inter_400Regular.ttf',
  '@expo-google-fonts/inter/600SemiBold/Inter_600SemiBold.ttf',
  ...['400Regular', '400Regular_Italic', '700Bold', '700Bold_Italic'].map(
    (style) => `@expo-google-fonts/jetbrains-mono/${style}/JetBrainsMono_${style}.ttf`,
  ),
  'dejavu-fonts-ttf/ttf/DejaVuSans.ttf',
  'dejavu-fonts-ttf/ttf/DejaVuSansMono.ttf',
  'twemoji-colr-font/LICENSE',
  '@tesseract.js-data/eng/4.0.0_best_int/eng.traineddata.gz',
  'hls.js/LICENSE',
  'hls.js/dist/hls.light.min.js',
  'media-chrome/LICENSE',
  'media-chrome/dist/iife/index.js',
  ...['mjs', 'wasm'].map((extension) => `onnxruntime-web/dist/ort-wasm-simd-threaded.${extension}`),
  // Tesseract picks one by what Node and the processor support. Under Node it never picks its "-lstm" builds.
  ...['', '-simd', '-relaxedsimd'].map((build) => `tesseract.js-core/tesseract-core${build}.wasm`),
];

/** The name, version and licence texts of each package that these files belong to. */
function licences(files) {
  const folders = new Set(files.flatMap((file) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(file)?.[0] ?? []));
  return [...folders].sort().flatMap((folder) => {
    const { name, version, license = 'see below' } = manifest(folder);
    const texts = readdirSync(folder).filter((file) => /^(licen[cs]e|notice)/i.test(file));
    return [`${name} ${version} (${license})`, ...texts.map((file) => readFileSync(`${folder}/${file}`, 'utf8'))];
  });
}

// The typings are slow to write and the tests need none, so those of the last full build stay.
mkdirSync('dist', { recursive: true });
for (const file of readdirSync('dist', { recursive: true }).map((name) => `dist/${name}`))
  if (!file.endsWith('.d.ts') && statSync(file).isFile()) rmSync(file);
for (const file of vendored) cpSync(`node_modules/${file}`, `dist/vendor/${file}`);
// HarfBuzz looks for its WebAssembly beside its chunk, and cannot read WOFF2.
cpSync('node_modules/harfbuzzjs/dist/harfbuzz.wasm', 'dist/chunks/harfbuzz.wasm');
const emoji = await woff2.decompress(readFileSync('node_modules/twemoji-colr-font/twemoji.woff2'));
writeFileSync('dist/vendor/twemoji-colr-font/twemoji.ttf', emoji);
const built = await Promise.all(bundles.map((options) => build({ ...options, bundle: true, metafile: true })));
const shipped = [
  ...built.flatMap(({ metafile }) => Object.keys(metafile.inputs)),
  ...vendored.map((file) => `node_modules/${file}`),
];
writeFileSync('dist/LICENSES.txt', licences(shipped).join('\n\n'));

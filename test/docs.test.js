import { existsSync, readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { habitAdvice } from '../bin/habits.js';
import { program } from '../bin/program.js';
import { clipSchema, outputSchema, projectSchema } from '../pipeline/project/schema.js';
import { root } from './helpers/files.js';

const read = (file) => readFileSync(path.join(root, file), 'utf8');
const filesIn = (folder, pattern) =>
  readdirSync(path.join(root, folder), { recursive: true })
    .map((name) => `${folder}/${name.replaceAll('\\', '/')}`)
    .filter((file) => pattern.test(file));
const docs = ['README.md', ...filesIn('docs', /\.md$/)];

const flagsOf = (command) => [...command.options.map(({ long }) => long), ...command.commands.flatMap(flagsOf)];
const everywhere = ['--help', ...program.options.map(({ long }) => long)];
const commands = new Map(program.commands.map((each) => [each.name(), [...everywhere, ...flagsOf(each)]]));
const flagPattern = /(?<![\w-])--[a-z][a-z\d-]*/g;
const commandPattern = new RegExp(`(?:\\bscreencast |^)(${[...commands.keys()].join('|')})(?= )`, 'g');

/** Each flag in a text, with the command that stands before it in the same line or quotation, if any. */
function namedFlags(text) {
  return [...text.matchAll(flagPattern)].map(({ 0: flag, index }) => {
    const before = text.slice(0, index);
    const quoted = before.split('"').length % 2 === 0;
    const lead = quoted ? before.slice(before.lastIndexOf('"') + 1) : before.replace(/"[^"]*"/g, '');
    return { flag, command: [...lead.matchAll(commandPattern)].at(-1)?.[1] };
  });
}

const lacking = (flag, names) => names.filter((name) => !commands.get(name).includes(flag));
const stages = ['trim', 'transcode', 'splice', 'tighten'];

/** The commands that can print a file's advice. For any other file, all that convert must have the flag. */
const printedBy = [
  [/^pipeline\/batch\/queue\/admit/, ['worker']],
  [/^pipeline\/batch\//, ['batch']],
  [/^(pipeline\/record|media\/capture)\/|^bin\/take-controls/, ['record']],
  [/^(pipeline\/publish\/upload|media\/s3)\//, ['upload']],
  [/^pipeline\/commands\/import-presets/, ['presets']],
  [/^pipeline\/capture\/choose-take/, ['build']],
  [/^pipeline\/edits\//, ['trim', 'transcode']],
  [/^pipeline\/plan\/output(-notes)?\.ts/, ['trim', 'transcode']],
  [/^pipeline\/input\/speech/, [...stages, 'batch', 'publish']],
  [/^pipeline\/plan\/notes/, [...stages, 'batch']],
  [/^media\/server\//, ['preview', 'edit']],
  [/^bin\/(flags|failure)/, ['trim', 'transcode']],
];

function printersOf(file) {
  const own = /commands\/([a-z]+)\.ts$/.exec(file)?.[1];
  if (commands.has(own)) return [own];
  return printedBy.find(([pattern]) => pattern.test(file))?.[1] ?? [...stages, 'batch', 'build', 'publish'];
}

/** Flags of other programs, CSS properties, and what upload says of how a folder was published. */
const foreign = {
  'pipeline/publish/upload/link.ts': /base-url/,
  'pipeline/commands/import-presets.ts': /preset-export-file/,
  'pipeline/publish/page.ts': /width|height/,
  'media/terminal/shell/shells.ts': /./,
  'docs/troubleshooting.md': /with-deps/,
  'docs/presets.md': /crop-mode/,
  'docs/secrets.md': /token/,
  'docs/hosting.md': /delay|exclude/,
  'docs/performance.md': /half|suite/,
};
const isOurs = (file, flag) => !/^--(en|dis)able-/.test(flag) && !foreign[file]?.test(flag);

function stringsOf(file) {
  const found = [];
  const visit = (node) => {
    if (ts.isStringLiteralLike(node)) found.push(node.text);
    if (ts.isTemplateExpression(node))
      found.push([node.head, ...node.templateSpans.map(({ literal }) => literal)].map(({ text }) => text).join('X'));
    ts.forEachChild(node, visit);
  };
  if (read(file).match(flagPattern)) visit(ts.createSourceFile(file, read(file), ts.ScriptTarget.Latest));
  return found;
}

test('each flag that a message names is one that its command takes', () => {
  const files = ['bin', 'pipeline', 'media', 'presets']
    .flatMap((folder) => filesIn(folder, /\.ts$/))
    .filter((file) => !/\/browser\/|^bin\/habits/.test(file));
  const named = files.flatMap((file) =>
    stringsOf(file)
      .flatMap(namedFlags)
      .filter(({ flag }) => isOurs(file, flag))
      .map((each) => ({ file, ...each })),
  );
  expect(named.length).toBeGreaterThan(100);
  const wrong = named.flatMap(({ file, flag, command }) =>
    lacking(flag, command ? [command] : printersOf(file)).map((name) => `${file}: ${name} has no ${flag}`),
  );
  expect(wrong).toEqual([]);
});

test("advice on another program's flag names a command that can follow it", () => {
  const habits = [...read('bin/habits.ts').matchAll(/\[\s*'(-[^ ']+)/g)].map(([, flag]) => flag);
  expect(habits).toContain('-ss');
  for (const [name, own] of commands) {
    for (const habit of habits.filter((flag) => !own.includes(flag))) {
      const advice = habitAdvice([habit], own).slice(habit.length);
      const command = advice.includes('With "screencast transcode"') ? 'transcode' : name;
      for (const flag of advice.match(flagPattern) ?? []) expect(lacking(flag, [command]), advice).toEqual([]);
    }
  }
});

/** A page's lines of code, and the code within its sentences. */
function codeOf(file) {
  return read(file)
    .split(/^```.*$/m)
    .flatMap((part, index) =>
      index % 2 ? part.replaceAll('\\\n', ' ').split('\n') : [...part.matchAll(/`([^`]+)`/g)].map(([, code]) => code),
    );
}

/** The commands that a page is about, of which one must have a flag that stands alone. */
const subjects = {
  'docs/batches.md': ['batch', 'worker'],
  'docs/editor.md': ['edit'],
  'docs/recording.md': ['record'],
  'docs/secrets.md': ['scan'],
};

test.each(docs)('each flag in %s is one that its command takes', (file) => {
  const wrong = codeOf(file)
    .flatMap(namedFlags)
    .filter(({ flag, command }) => {
      const names = command ? [command] : (subjects[file] ?? [...commands.keys()]);
      return isOurs(file, flag) && lacking(flag, names).length === names.length;
    });
  expect(wrong).toEqual([]);
});

const prose = (file) => read(file).replace(/^```[\s\S]*?^```/gm, '');
const anchorsOf = (file) =>
  [...prose(file).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\p{L}\d _-]/gu, '')
      .replaceAll(' ', '-'),
  );

test.each(docs)('the links of %s lead to files and headings that exist', (file) => {
  const links = [...prose(file).matchAll(/\]\((?!\w+:)([^)\s]+)\)/g)].map(([, link]) => link);
  const broken = links.filter((link) => {
    const [name, anchor] = link.split('#');
    const target = name ? path.join(path.dirname(file), name) : file;
    return !existsSync(path.join(root, target)) || (anchor && !anchorsOf(target).includes(anchor));
  });
  expect(broken).toEqual([]);
});

test.each([
  ['Clips', clipSchema.out],
  ['Outputs', outputSchema],
  ['The rest', projectSchema.omit({ clips: true, outputs: true })],
])('the section "%s" of the project manual names every key', (heading, { shape }) => {
  const section = read('docs/project.md')
    .split(/^## /m)
    .find((part) => part.startsWith(heading));
  expect(Object.keys(shape).filter((key) => !section.includes(`\`${key}\``))).toEqual([]);
});

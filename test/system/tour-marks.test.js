import { readFileSync } from 'node:fs';
import { beforeAll, expect, test } from 'vitest';
import { build, scan } from '../../pipeline/index.js';
import { boxOf, near } from '../helpers/drawn.js';
import { useEditor } from '../helpers/editor.js';
import { write } from '../helpers/files.js';
import { decode, ffprobe } from '../helpers/read.js';

const page = `<!doctype html><meta charset="utf-8">
<style>body > * { position: absolute; margin: 0; border: 0; font: 16px sans-serif }</style>
<button style="left: 40px; top: 40px; width: 80px; height: 30px" onclick="key.style.left = '240px'">Save</button>
<div id="blue" style="left: 170px; top: 100px; width: 60px; height: 40px; background: #00f"></div>
<div id="key" style="left: 20px; top: 200px; width: 70px; height: 20px; background: #f00"></div>
<p style="left: 300px; top: 20px; color: #f00">Москва</p>`;

const project = `style: { accent: "#00ff00" }
clips:
  - browser: page.html
    depends: []
    size: 400x240
    fps: 10
    redact: [{ css: "#key" }, { text: Москва }]
    steps:
      - click: Save # first
        outline: true
      - expect: { css: "#blue" }
        zoom: 2
        chapter: 007
      - wait: 1
`;

const open = useEditor();
let file;
let built;
beforeAll(async () => {
  write('page.html', page);
  file = write('screencast.yaml', project);
  built = await build(file);
});

test("a step's marks are drawn at its element, and what is redacted never shows", async () => {
  const frames = await decode(built.outputs[0].file, 'null', 'rgb24');
  const boxes = (channel) =>
    frames.map((frame) =>
      boxOf(
        frame,
        (at) =>
          2 * frame.pixels[3 * at + channel] -
            frame.pixels[3 * at + ((channel + 1) % 3)] -
            frame.pixels[3 * at + ((channel + 2) % 3)] >
          240,
      ),
    );
  const [red, green, blue] = [0, 1, 2].map(boxes);
  expect(red.filter(Boolean)).toEqual([]);
  const outline = [27, 27, 133, 83];
  expect(green.map((box) => near(box, outline, 2))).toContainEqual(outline);
  expect([green[0], green.at(-1)]).toEqual([undefined, undefined]);
  const widths = blue.map(([left, , right]) => right - left);
  expect(near([widths[0], Math.max(...widths), widths.at(-1)], [60, 120, 60], 2)).toEqual([60, 120, 60]);
  const { chapters } = await ffprobe(built.outputs[0].file, '-show_chapters');
  expect(chapters.map(({ tags }) => tags.title)).toEqual(['Start', '007']);
  expect(built.notes.join('\n')).toMatch('redact[1] is not in the Latin alphabet');
  expect((await scan(file)).findings).toEqual([]);
});

test("the editor opens the last take, and changes a step's chapter where it is written", async () => {
  const editor = await open('screencast.yaml', project);
  const [{ kind, chapters }] = editor.view.project.clips;
  expect({ kind, chapters }).toMatchObject({ kind: 'browser', chapters: [{ title: '007' }] });
  await editor.change({ kind: 'rename-chapter', clip: 0, index: chapters[0].index, title: 'Blue' });
  await editor.change({ kind: 'add-chapter', clip: 0, at: 1, title: 'Early' });
  const added = '    chapters:\n      - { at: "0:01", title: "Early" }\n';
  expect(readFileSync(file, 'utf8')).toBe(project.replace('007', 'Blue') + added);
});

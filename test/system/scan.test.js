import { expect, test } from 'vitest';
import { scan } from '../../pipeline/index.js';
import { axeViolations, useChromium } from '../helpers/browser.js';
import { useEditor } from '../helpers/editor.js';
import { at } from '../helpers/files.js';
import { edited } from '../helpers/project.js';
import { drawnVideo, row } from '../helpers/secrets/drawn.js';
import { judge } from '../helpers/secrets/hues.js';
import { madeUp } from '../helpers/secrets/made-up.js';
import { captureScene, sceneOf } from '../helpers/secrets/scenes.js';

const [browse, openEditor] = [useChromium(), useEditor()];

test.each([4, 13].map((number) => sceneOf(number)))(
  'in a capture of a $app, every secret is found, and no frame of the build shows it',
  { timeout: 300_000 },
  async (scene) => {
    const { master, take } = await captureScene(scene, at(scene.app));
    const { findings } = await scan(take);
    const { file } = await edited({ file: take, redact: [{ find: 'secrets' }] });
    const { secrets, hidden } = await judge(master, scene, findings, file);
    expect(secrets).toEqual(Array(6).fill({ shown: true, found: true, leaks: [] }));
    expect(hidden).toBeLessThan(0.05);
  },
);

test('in the editor, a finding is accepted and another dismissed, as a build and a scan then see', async () => {
  const { formats } = madeUp('editor');
  const lines = await Promise.all(['github', 'npm'].map((format) => row(['use', [formats[format]()[1]]])));
  await drawnVideo('take.mp4', { width: 640, height: 200, frames: 40, fps: 10 }, (frame) =>
    frame < 20 ? [[lines[0], 20, 30]] : [[lines[1], 20, 130]],
  );
  const editor = await openEditor('keys.yaml', 'clips:\n  - file: take.mp4\n');
  const page = await browse(editor.url, { viewport: { width: 1366, height: 650 } });
  const press = (name) => page.getByRole('button', { name, exact: true }).click();
  const saved = (pattern) => expect.poll(editor.text).toMatch(pattern);
  const kinds = async () => (await scan(editor.file)).findings.map(({ kind }) => kind);
  await press('Scan');
  await page.locator('.region.finding').first().click({ timeout: 60_000 });
  expect(await axeViolations(page)).toEqual([]);
  await press('Accept');
  await saved(/find: "secrets", within/);
  await page.locator('.box.cover').first().waitFor();
  expect(await kinds()).toEqual(['npm-token']);

  await page.locator('.region.finding.open').click();
  await press('Dismiss');
  await saved(/dismissed/);
  expect(await kinds()).toEqual([]);
  await press('Restore');
  await press('Accept all');
  await saved(/- find: "secrets"\n/);
  expect([await kinds(), editor.text().includes('dismissed')]).toEqual([[], false]);
});

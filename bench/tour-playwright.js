import { chromium } from 'playwright-core';
import { play, rounds, setup, url, viewport } from './tour-steps.js';

// Plain Playwright on the benchmark's tour. It is a program of its own, so that it is measured as a build is.

const { executablePath, scale, count, ends, folder } = JSON.parse(process.argv[2]);
const browser = await chromium.launch({ executablePath, args: ['--disable-background-networking'] });
try {
  const signIn = await browser.newPage();
  await signIn.goto(url);
  await play(signIn, setup);
  const storageState = await signIn.context().storageState();
  await signIn.close();

  const recordVideo = ends && { dir: folder, size: viewport };
  const page = await browser.newPage({ viewport, deviceScaleFactor: scale, storageState, recordVideo });
  const opened = performance.now();
  await page.goto(url);
  if (ends) {
    const lead = (performance.now() - opened) / 1000;
    await play(page, rounds.slice(0, count).flat(), ends);
    await page.context().close();
    console.log(JSON.stringify({ file: await page.video().path(), lead }));
  } else {
    for (const [index, round] of rounds.slice(0, count).entries()) {
      await play(page, round);
      await page.getByText('Project created').waitFor({ state: 'hidden' });
      await page.screenshot({ path: `${folder}/${index}.png` });
    }
  }
} finally {
  await browser.close();
}

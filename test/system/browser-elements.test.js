import { createServer } from 'node:http';
import { chromium } from 'playwright-core';
import { afterAll, afterEach, beforeAll, describe, expect, test } from 'vitest';
import {
  findFileField,
  findSelect,
  findTarget,
  focused,
  foundOf,
  nearestTexts,
  PageReader,
  scrollBy,
  whyNot,
} from '../../media/browser/elements/index.js';
import { findOnPath } from '../../media/ffmpeg/locate.js';

const start = '<!doctype html><body style="margin:0;font:16px sans-serif">';
const pages = new Map();
const server = createServer((request, response) => {
  response.setHeader('content-type', 'text/html; charset=utf-8');
  if (request.url === '/strict')
    response.setHeader('content-security-policy', "default-src 'none'; require-trusted-types-for 'script'");
  response.end(`${start}${pages.get(request.url) ?? ''}`);
});
let browser;
let page;

beforeAll(async () => {
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  browser = await chromium.launch({ executablePath: await findOnPath('chromium') });
  page = await browser.newPage({ viewport: { width: 800, height: 600 } });
  await page.addInitScript(() => {
    const roots = new WeakMap();
    window[Symbol.for('screencast.roots')] = roots;
    const { attachShadow } = Element.prototype;
    Element.prototype.attachShadow = function (options) {
      return roots.set(this, attachShadow.call(this, options)).get(this);
    };
  });
  await page.goto(serve(''));
});
afterAll(async () => {
  await browser?.close();
  server.close();
});

function serve(html, { host = '127.0.0.1', path = `/${pages.size}` } = {}) {
  pages.set(path, html);
  return `http://${host}:${server.address().port}${path}`;
}
const show = (html) => page.setContent(`${start}${html}`);
const find = (target, use = 'click') => findTarget(page, typeof target === 'string' ? { text: target } : target, use);
const idOf = async (found) => (await found)?.handle.evaluate((element) => element.id);
const rounded = (box) => Object.values(box).map(Math.round);
const hiddenText = 'position:absolute;width:1px;height:1px;overflow:hidden;clip:rect(0,0,0,0)';
const backdrop = '<div style="position:fixed;inset:0;background:#0008"></div>';

describe('what a target matches', () => {
  // The element with the id "it" is the one match. A page without one has no match.
  const cases = {
    click: [
      ['Save', '<h1>Save</h1><button>Save as</button><button id=it>Save</button>'],
      ['Save', "<button>Save as</button><button>Don't save</button><button>Saved</button><p>Press <b>Save</b> now"],
      ['Save', '<button><b>Save</b> as</button><button><span>Save</span> <span>all</span></button>'],
      ['Save', '<button style="display:flex;gap:4px">Never <b>save</b></button>'],
      ['Save', '<button id=it>Save <kbd>Ctrl+S</kbd></button>'],
      ['Save', `<button id=it>💾 Save<span style="${hiddenText}"> the draft</span></button>`],
      ['Save', `<button id=it><i style="font-family:'Material Icons'">check</i> Save</button>`],
      ['Save', '<input id=it type=submit value=Save>'],
      ['Save', '<div id=it style="cursor:pointer"><span>Save</span></div><h2>Save</h2>'],
      ['Save', '<a id=it href=#><img alt=Save width=20 height=20></a>'],
      ['Save', '<button id=it title=Save>💾</button>'],
      ['Save', '<button id=it aria-label=Save style="opacity:0">💾</button>'],
      ['Run', '<button id=it aria-label="Run (Ctrl+Enter)">▶</button><button title="Run (all tests)">▶</button>'],
      ['Launch', '<input value=Launch>'],
      [
        'Save',
        '<button>Save<br>as</button><button style="display:flex;gap:4px"><span>Save</span><span>all</span></button>',
      ],
      ['Inbox', '<a id=it href=#>Inbox<span>3</span></a>'],
      ['Pro', '<div id=it onclick=""><h3>Pro</h3><p>For teams</div>'],
      ["Don't save...", '<button id=it>Don’t&nbsp;<i>sa</i>ve…</button>'],
      ['NEW PROJECT', '<button id=it style="text-transform:uppercase">New\n   project</button>'],
      ['C', '<button>C++</button><button id=it>C</button>'],
      ['保存', '<button>保存しない</button><button id=it>保存</button>'],
      ['Agree', '<label id=it><input type=checkbox hidden> Agree</label>'],
      ['Milk', '<div><input type=checkbox> Eggs <input id=it type=checkbox> <span>Milk</span></div>'],
      ['Email', '<label for=it>Email</label><input id=it>'],
      ['Delete', `<button>Delete</button>${backdrop}<button id=it style="position:fixed;top:99px">Delete</button>`],
      ['OK', '<button>OK</button><dialog id=d><button id=it>OK</button></dialog><script>d.showModal()</script>'],
      ['Go', '<p id=h></p><script>h.attachShadow({mode:"closed"}).innerHTML="<button id=it>Go</button>"</script>'],
      [
        'Go',
        '<p id=h>Go</p><script>h.attachShadow({mode:"closed"}).innerHTML="<button id=it><slot></slot></button>"</script>',
      ],
      [
        { css: '#h button' },
        '<p id=h></p><script>h.attachShadow({mode:"open"}).innerHTML="<button id=it>Go</button>"</script>',
      ],
      [{ text: 'Edit', nth: 2 }, '<h1>Edit</h1><button>Edit</button><button id=it>Edit</button><button>Edit</button>'],
      [
        { text: 'Edit', near: { text: 'Bob' } },
        '<table><tr><td>Ann<td><button>Edit</button><tr><td>Bob<td><button id=it>Edit</button></table>',
      ],
      [{ text: 'Edit', near: { text: 'Bob' } }, '<table><tr><td>Ann<td><button>Edit</button><tr><td>Bob<td></table>'],
      [
        { text: 'Edit', near: { text: 'Bob' } },
        '<div class=card><h3>Ann</h3><button>Edit</button></div><div class=card><h3>Bob</h3></div>',
      ],
      [
        { text: 'Edit', near: { text: 'Bob' } },
        '<div>Ann <button>Edit</button><br><b>Bob</b> <button id=it>Edit</button><br>Cy <button>Edit</button></div>',
      ],
    ],
    see: [
      ['1 item', '<p>11 items, 2.1 item, 1 items'],
      ['1 item', '<p id=it><strong>1</strong> item left'],
      ['12', '<table cellpadding=9><tr><td>1<td>2</table>'],
      ['Total €10', '<table><tr id=it><td>Total<td>€<small>10</small></table>'],
      ['Saved', '<p>Not saved'],
      ['Dune', `<div class=monaco-editor><textarea style="${hiddenText}">a Dune</textarea><p id=it>a Dune</p></div>`],
      ['Done', '<p>Done for today</p><p id=it>Done</p>'],
      ['Launch', '<input id=it value="Launch plan"><input type=password value=Launch>'],
      [
        'Gone',
        `<p hidden>Gone</p><p style="visibility:hidden">Gone</p><p style="opacity:0">Gone</p><p inert>Gone</p>
         <p style="${hiddenText}">Gone</p><p style="height:0;overflow:hidden">Gone</p><p style="font-size:0">Gone</p>
         <p style="position:absolute;left:-999px">Gone</p><p style="position:fixed;left:100%">Gone</p>
         <details><summary>More</summary>Gone</details><select><option>A<option>Gone</select>
         <iframe style="visibility:hidden" srcdoc="Gone"></iframe>`,
      ],
      ['Free', '<div style="height:0;overflow:hidden"><p id=it style="position:fixed">Free</p></div>'],
    ],
    type: [
      ['Name', '<h1>Name</h1><label>Name * <input id=it></label><label>Last name <input></label>'],
      ['Email', '<span id=l>Email address:</span><p>x</p><input id=it aria-labelledby=l>'],
      ['Search', '<button>Search</button><input id=it placeholder="Search…">'],
      ['City', '<table><tr><td>Street<td><input><tr><td>City<td><input id=it><tr><td>Zip<td><input></table>'],
      ['City', '<div>Street</div><input><div>City</div><input id=it><div>Zip</div><input>'],
      ['Size', '<table><tr><td>Size<br>a whole number<td><p style="margin:9px">In bytes</p><input id=it></table>'],
      ['Profile', '<h2>Profile</h2><label>Name <input></label>'],
      ['Notes', '<div id=it contenteditable aria-label=Notes><p>Hello</div>'],
      [{ css: '.CodeMirror' }, `<div class=CodeMirror><textarea id=it style="${hiddenText}"></textarea>let x</div>`],
      ['Name', '<button>Name</button>'],
    ],
    select: [
      ['Plan', '<h1>Plan</h1><label>Plan <select id=it><option>Free</select></label>'],
      ['Plan', '<div>Plan</div><div id=it role=combobox>Free</div>'],
    ],
    upload: [
      ['Photo', '<label for=it>Photo</label><input id=it type=file hidden>'],
      ['Attach', '<button id=it>Attach</button>'],
      ['Drop files', '<div id=it>Drop files here</div>'],
    ],
  };
  for (const [use, rows] of Object.entries(cases))
    test.each(rows)(`${use}: %j in %s`, async (target, html) => {
      await show(html);
      const found = await find(target, use);
      if (!html.includes('id=it')) return expect(await found?.handle.evaluate((at) => at.outerHTML)).toBeUndefined();
      expect([await idOf(found), found?.rivals, found?.inert]).toEqual(['it', 0, undefined]);
      expect((await found.place()).point).toBeDefined();
    });

  test('plain words are inert, and equal matches are rivals', async () => {
    await show('<h1>Save</h1><button>Edit</button><button>Edit</button>');
    expect(await find('Save')).toMatchObject({ inert: true, rivals: 0 });
    expect(await find('Edit')).toMatchObject({ rivals: 1 });
  });

  test('a control that shows on hover is placed at its row until the pointer is there', async () => {
    await show(`<style>button{display:none} li{&:hover button{display:inline}}</style><ul style="margin:200px">
      <li>Eggs <button></button><li>Milk <button id=it></button><a href=# title=Never hidden></a></ul>`);
    const found = await find({ css: 'button', near: { text: 'Milk' } });
    expect(await idOf(found)).toBe('it');
    const { point } = await found.place();
    await page.mouse.move(point.x, point.y);
    expect(rounded((await found.place()).box)).toEqual(rounded(await found.handle.boundingBox()));
    expect(await find('Never')).toBeUndefined();
  });

  test('steps without a target find their list, file field or focus', async () => {
    await show(`<select><option>Red</select><select id=list><option>A<option>Blue</select>
      <input id=file type=file hidden><iframe srcdoc="<input id=inner>"></iframe>`);
    expect(await idOf(findSelect(page, 'Blue'))).toBe('list');
    expect(await idOf(findFileField(page))).toBe('file');
    expect(await focused(page)).toBeUndefined();
    await page.frames()[1].focus('input');
    expect(await idOf(focused(page))).toBe('inner');
  });

  test('a strict policy and a frame that has not loaded stop nothing', async () => {
    const lazy = `<iframe loading=lazy style="margin-top:9000px" src="${serve('Later')}"></iframe>`;
    const strict = serve('<button id=it>Go</button>', { path: '/strict' });
    await page.goto(serve(`<iframe sandbox src="${strict}"></iframe>${lazy}`));
    expect(await idOf(find('Go'))).toBe('it');
    await page.goto(strict);
    const found = await find('Go');
    expect(await idOf(found)).toBe('it');
    await page.goto(serve('<button>Go</button>'));
    expect(await found.place()).toBeUndefined();
  });

  test('a miss is explained', async () => {
    await show(`<h1>Save your work</h1><button>Save as</button><button>Quit</button><button hidden>Undo</button>
      <input type=password value=Save1 aria-label=Password>`);
    expect(await nearestTexts(page, 'Save', 'click')).toEqual(['Save as', 'Password', 'Quit', 'Save your work']);
    expect(await whyNot(page, { text: 'Undo' }, 'click')).toBe('it is there but hidden');
    expect(await whyNot(page, { text: 'Save' }, 'click')).toMatch(/only a part/);
    expect(await whyNot(page, { text: 'Quit' }, 'type')).toMatch(/^it is not a field.*"css"$/);
    expect(await whyNot(page, { css: 'button', nth: 3 }, 'click')).toBe('there are only 2 matches');
    expect(await whyNot(page, { text: 'Print' }, 'click')).toBeUndefined();
    await expect(find({ css: 'a[' })).rejects.toMatchObject({ code: 'invalid-input' });
  });

  test("an open dialog's names come before those under it", async () => {
    await show(`<button>Crop</button>${backdrop}<dialog open><button>Add it</button></dialog>`);
    expect(await nearestTexts(page, 'Create', 'click')).toEqual(['Add it', 'Crop']);
  });
});

describe('places and scrolling', () => {
  afterEach(() => page.evaluate('scrollTo({ top: 0, behavior: "instant" })'));

  test('plain text has the box of its words, and a covered button says what covers it', async () => {
    await show(`<p style="margin:0">Hello</p><button disabled style="width:200px;height:40px">Go</button>
      <div id=veil style="position:fixed;inset:0">Loading</div>`);
    expect((await (await find('Hello', 'see')).place()).box.width).toBeLessThan(60);
    const place = await (await foundOf(await page.$('button'))).place();
    expect(place).toMatchObject({ box: { width: 200, height: 40 }, blockedBy: '<div#veil> "Loading"', enabled: false });
    expect(place.point).toBeUndefined();
  });

  test('a button is scrolled to and clicked through scaled frames of another origin', async () => {
    const inner = serve(`<div style="height:900px"></div>
      <button style="width:100px;height:40px" onclick="this.id='hit'">Go</button><div style="height:900px"></div>`);
    const middle = serve(`<iframe src="${inner}" style="margin:500px 30px;border:7px solid;padding:9px"></iframe>`, {
      host: 'localhost',
    });
    await page.goto(serve(`<iframe src="${middle}" height=400 style="margin:900px 50px;scale:0.5;border:4px solid">`));
    const found = await find('Go');
    expect((await found.place()).visible).toBeUndefined();
    await (await found.scrollPlan('ifNeeded')).to(1);
    const { box, visible, point } = await found.place();
    expect(rounded(visible)).toEqual(rounded(box));
    expect(rounded(box).slice(2)).toEqual([50, 20]);
    expect(await found.scrollPlan('ifNeeded')).toBeUndefined();
    expect(point.x).toBeCloseTo(50 + 308 / 4 + (4 + 30 + 7 + 9 + 50) / 2);
    await page.screenshot();
    await page.mouse.click(point.x, point.y);
    await expect.poll(() => idOf(found)).toBe('hit');
  });

  test('a scroll is instant, and ends clear of a sticky header', async () => {
    await show(`<style>html{scroll-behavior:smooth}</style><div style="position:sticky;top:0;height:100px">Top</div>
      <h2 style="margin:1000px 0">Members</h2>`);
    const found = await find('Members', 'see');
    const scroll = await found.scrollPlan('start');
    await scroll.to(0.5);
    expect(await page.evaluate('scrollY')).toBe(Math.round(scroll.distance / 2));
    await scroll.to(1);
    expect((await found.place()).box.y).toBeCloseTo(124, 0);
    await page.evaluate('scrollBy({top: 80, behavior: "instant"})');
    expect((await found.scrollPlan('ifNeeded')).distance).toBeGreaterThan(56);
  });

  test('a page without a doctype scrolls too', async () => {
    await page.setContent('<p style="height:2000px"></p><svg><text y=20>Far</text></svg>');
    const found = await find('Far', 'see');
    await (await found.scrollPlan('ifNeeded')).to(1);
    expect((await found.place()).point).toBeDefined();
    expect((await scrollBy(page, -100, { x: 9, y: 9 })).distance).toBe(100);
  });

  test('the main scroller may be an inner element that snaps', async () => {
    await page.goto(
      serve(`<div style="display:flex;height:100vh"><nav style="width:150px;overflow:auto"><p style="height:3000px"></nav>
      <main style="flex:1;overflow:auto;scroll-snap-type:y mandatory">
      ${'<div style="height:600px;scroll-snap-align:start"></div>'.repeat(3)}</main></div>`),
    );
    const pointer = { x: 20, y: 20 };
    expect(await scrollBy(page, -Infinity, pointer)).toBeUndefined();
    const scroll = await scrollBy(page, Infinity, pointer);
    expect(scroll).toMatchObject({ distance: 1200, at: { x: 475, y: 300 } });
    await scroll.to(0.1);
    expect(await page.$eval('main', (main) => main.scrollTop)).toBe(120);
    await scroll.to(1);
    expect(await page.$eval('main', (main) => getComputedStyle(main).scrollSnapType)).toBe('y mandatory');
  });
});

describe('the text for redaction', () => {
  const keys = (text) =>
    [...text.matchAll(/(?<=key: )\w+|sk_\w+/g)].map((match) => ({
      from: match.index,
      to: match.index + match[0].length,
      id: match[0],
    }));
  const read = async (css = []) =>
    Object.fromEntries((await new PageReader({ css, find: keys }).read(page)).map(({ id, boxes }) => [id, boxes]));

  test('is found wherever it shows, and nowhere else', async () => {
    await show(`<style>#tip::after{content:attr(data-tip)}</style>
      <div>sk_<b>in</b>line</div><table><tr><td>API key:<td>cell</table><dl><dt>key:<dd style="margin:0">below</dl>
      <label>Your key <input value=labelled></label><textarea>sk_area</textarea><select><option>sk_list</select>
      <div contenteditable>sk_edit</div><div id=tip data-tip=sk_pseudo></div><div style="opacity:.02" inert>sk_faint</div>
      <div style="display:flex"><span>sk_</span><span>flex</span></div><iframe srcdoc=sk_frame height=40></iframe>
      <p id=h></p><script>h.attachShadow({mode:"closed"}).innerHTML="sk_shadow"</script>
      <input type=password value=sk_password><p hidden>sk_hidden</p><p style="margin-top:900px">sk_far</p>`);
    const wanted =
      'sk_inline cell below labelled sk_area sk_list sk_edit sk_pseudo sk_faint sk_flex sk_frame sk_shadow';
    expect(Object.keys(await read()).sort()).toEqual(wanted.split(' ').sort());
  });

  test('is found where it has escaped from an element that is out of view or transparent', async () => {
    const fixed = 'style="position:fixed;top:9px"';
    await show(`<div style="height:2000px"><div>The key</div><div>a1b2c3</div></div>
      <div><div><p ${fixed}>sk_fixed</p></div></div><div><input ${fixed} value=sk_field></div>
      <div style="position:absolute;width:0;overflow:hidden"><p ${fixed}>sk_portal</p></div>
      <div style="opacity:0"><dialog id=d>sk_modal</dialog></div><script>d.showModal()</script>`);
    expect(Object.keys(await read()).sort()).toEqual(['a1b2c3', 'sk_field', 'sk_fixed', 'sk_modal', 'sk_portal']);
  });

  test('is not passed over when the page has gone', async () => {
    const other = await browser.newPage();
    await other.close();
    await expect(new PageReader({ css: [], find: keys }).read(other)).rejects.toMatchObject({ code: 'script-failed' });
  });

  test('has tight boxes, a line at a time, cut off by scrollers', async () => {
    await show(`<div style="scale:1.5;transform-origin:0 0">Use   \n  this&shy; <span id=a>sk_one</span> now</div>
      <div style="width:60px;word-break:break-all">sk_abcdefgh</div>
      <div style="height:9px;overflow:auto">sk_cut</div>
      <div id=card style="width:20px;height:20px;white-space:nowrap">Reaches far out of it</div>`);
    const boxes = await read(['#card']);
    expect(boxes.sk_one.map(rounded)).toEqual([rounded(await page.locator('#a').boundingBox())]);
    expect(boxes.sk_abcdefgh).toHaveLength(2);
    expect(boxes.sk_cut[0].height).toBe(9);
    expect(boxes['css:#card'][0].width).toBeGreaterThan(120);
  });
});

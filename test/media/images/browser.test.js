import { describe, expect, it } from 'vitest';
import { drawDialog, drawMenu, drawPointer, layOutMenu, pointerShape } from '../../../media/images/browser/index.js';

const viewport = { width: 640, height: 400 };

/** The pixel at a distance from a sprite's origin. */
function pixel({ data, width, origin }, x, y) {
  const start = 4 * (Math.round(origin.y + y) * width + Math.round(origin.x + x));
  return [...data.subarray(start, start + 4)];
}
const ink = ({ data }) => data.filter((alpha, index) => index % 4 === 3 && alpha === 255).length;
const inside = (box, { x = 0, y = 0, width, height }) =>
  box.x >= x && box.y >= y && box.x + box.width <= x + width && box.y + box.height <= y + height;
const blue = [0x25, 0x63, 0xeb, 255];

describe('the pointer', () => {
  const cursors = [
    'auto',
    'pointer',
    'text',
    'grab',
    'grabbing',
    'no-drop',
    'cell',
    'col-resize',
    'url("a,b") 2 2, n-resize',
  ];

  it('has a shape for each cursor, which covers its hot spot and is not cut off', async () => {
    expect(new Set(cursors.map(pointerShape)).size).toBe(cursors.length);
    for (const shape of cursors.map(pointerShape)) {
      const [up, down] = await Promise.all([false, true].map((pressed) => drawPointer(shape, 1.5, pressed)));
      expect(pixel(up, 0, 0)[3], shape).toBe(255);
      expect(ink(down), shape).toBeLessThan(ink(up));
      const alpha = (x, y) => up.data[4 * (y * up.width + x) + 3];
      const last = up.width - 1;
      const rim = Array.from({ length: up.width }, (_, at) => [
        alpha(at, 0),
        alpha(0, at),
        alpha(at, last),
        alpha(last, at),
      ]);
      expect(Math.max(...rim.flat()), shape).toBeLessThan(3);
    }
  });
});

describe('a menu', () => {
  const options = Array.from({ length: 200 }, (_, index) => ({ label: `<b>${index}`, group: `& ${index >> 3}` }));
  const select = { options, selected: 3, viewport, dark: false, field: { x: 600, y: 20, width: 100, height: 30 } };

  it.each([
    [20, 0],
    [20, 12],
    [180, 77],
    [360, 199],
  ])('stays in view and off a field at %i, with option %i', async (y, reveal) => {
    const { box, rows } = await layOutMenu({ ...select, reveal, field: { ...select.field, y } });
    expect(inside(box, viewport)).toBe(true);
    expect(box.y >= y + 30 || box.y + box.height <= y).toBe(true);
    expect(rows.map(({ index }) => index)).toContain(reveal);
  });

  it('highlights one row, where its layout says', async () => {
    const long = [{ label: 'שלום 日本語 🎉' }, { label: 'long '.repeat(20_000) }, { label: '' }];
    const menu = await layOutMenu({ ...select, options: long, selected: 0 });
    const sprite = await drawMenu(menu, 1, 1.25);
    const faces = menu.rows.map(({ box }) =>
      pixel(sprite, 1.25 * (box.x - menu.box.x + 4), 1.25 * (box.y - menu.box.y + 14)),
    );
    expect(faces).toEqual([[255, 255, 255, 255], blue, [255, 255, 255, 255]]);
  });
});

describe('a dialog', () => {
  it('keeps its boxes as text is typed, and shows the end of that text', async () => {
    const prompt = { kind: 'prompt', message: '<i>Name & place', viewport, dark: true };
    const texts = ['', `${'a'.repeat(99)}1`, `${'a'.repeat(99)}2`];
    const [{ sprite, ...boxes }, one, two] = await Promise.all(texts.map((text) => drawDialog({ ...prompt, text }, 1)));
    expect(two).toMatchObject(boxes);
    expect(one.sprite.data.equals(two.sprite.data)).toBe(false);
    expect(pixel(sprite, boxes.accept.x - boxes.box.x + 5, boxes.accept.y - boxes.box.y + 17)).toEqual(blue);
  });

  it.each(['', 'x\n'.repeat(5000), 'word'.repeat(5000)])(
    'fits the viewport whatever its message (%#)',
    async (message) => {
      const { box, accept, dismiss } = await drawDialog({ kind: 'alert', message, viewport, dark: false }, 1);
      expect([inside(box, viewport), inside(accept, box), dismiss]).toEqual([true, true, undefined]);
    },
  );
});

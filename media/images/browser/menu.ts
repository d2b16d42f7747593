import type { Box, Size } from '../../geometry.js';
import { drawLine, type Font } from './lettering.js';
import { accent, moved, Panel, themeOf } from './panel.js';
import type { Sprite } from './sprite.js';

export interface MenuOption {
  label: string;
  disabled?: boolean;
  /** The label of its `optgroup`. */
  group?: string;
}

export interface OpenSelect {
  options: MenuOption[];
  selected: number;
  /** An option that must be among the rows. */
  reveal?: number;
  field: Box;
  viewport: Size;
  dark: boolean;
}

/** An option, or without an index the heading of a group. */
interface Entry extends MenuOption {
  index?: number;
}

/** Boxes are in the viewport. */
export interface Menu {
  box: Box;
  /** The options that show. */
  rows: { index: number; box: Box }[];
  entries: (Entry & { box: Box })[];
  /** The scroll bar's thumb, where the list is longer than the menu. */
  thumb?: Box;
  selected: number;
  dark: boolean;
}

const [rowHeight, mostRows, padding, gap, widest] = [28, 10, 5, 4, 480];
/** The room in a row before its text, which holds the tick, and after it. */
const [lead, trail] = [28, 14];

const entriesOf = (options: MenuOption[]): Entry[] =>
  options.flatMap((option, index) => [
    ...(option.group && option.group !== options[index - 1]?.group ? [{ label: option.group }] : []),
    { ...option, index },
  ]);

const fontOf = ({ index }: Entry, colour: string): Font =>
  index === undefined ? { size: 12, weight: 'SemiBold', colour } : { size: 14, colour };

const clamp = (value: number, least: number, most: number): number => Math.max(least, Math.min(most, value));

/** The first entry to show. The selected one is in view too, where both fit. */
function firstShown(entries: Entry[], count: number, { selected, reveal = selected }: OpenSelect): number {
  const place = (option: number): number => entries.findIndex(({ index }) => index === option);
  const [wanted, current] = [place(reveal), place(selected)];
  const both = Math.abs(wanted - current) < count;
  const first = Math.ceil((both ? (wanted + current) / 2 : wanted) - (count - 1) / 2);
  const early = Math.max(wanted, both ? current : 0) < count - 1;
  return early ? 0 : clamp(first, 0, entries.length - count);
}

/** Puts the menu below its field, or above it if more rows fit there. */
export async function layOutMenu(select: OpenSelect): Promise<Menu> {
  const { field, viewport, selected, dark } = select;
  const all = entriesOf(select.options);
  const rowsIn = (room: number): number =>
    Math.min(all.length, mostRows, Math.floor((room - 2 * gap - 2 * padding) / rowHeight));
  const [below, above] = [rowsIn(viewport.height - field.y - field.height), rowsIn(field.y)];
  const opensDown = below >= Math.min(above, 6);
  // With little room on either side, the menu lies over its field.
  const count = Math.max(1, opensDown ? below : above, Math.min(3, rowsIn(viewport.height)));
  const first = firstShown(all, count, select);
  const shown = all.slice(first, first + count);

  const around = lead + trail + 2 * padding;
  const labels = await Promise.all(shown.map((entry) => drawLine(entry.label, fontOf(entry, '#000000'), 2, widest)));
  // Text is a little wider at some scales than at others.
  const needed = around + 4 + 0.52 * Math.max(0, ...labels.map(({ width }) => width));
  const width = Math.round(Math.min(Math.max(field.width, Math.min(needed, widest)), viewport.width - 2 * gap));
  const height = count * rowHeight + 2 * padding;
  const top = opensDown ? field.y + field.height + gap : field.y - gap - height;
  const x = Math.round(clamp(field.x, gap, viewport.width - gap - width));
  const y = Math.round(clamp(top, gap, viewport.height - gap - height));

  const scrolls = all.length > count;
  const row = { x: x + padding, y: y + padding, width: width - 2 * padding - (scrolls ? 7 : 0), height: rowHeight };
  const entries = shown.map((entry, place) => ({ ...entry, box: moved(row, 0, place * rowHeight) }));
  const rows = entries.flatMap(({ index, box }) => (index === undefined ? [] : [{ index, box }]));
  const menu = { box: { x, y, width, height }, rows, entries, selected, dark };
  if (!scrolls) return menu;
  const track = count * rowHeight;
  const length = Math.max(20, (track * count) / all.length);
  const offset = ((track - length) * first) / (all.length - count);
  return { ...menu, thumb: { x: x + width - 8, y: row.y + offset, width: 4, height: length } };
}

/** `highlighted` is an option's index. The sprite's origin goes at the corner of `menu.box`. */
export async function drawMenu(menu: Menu, highlighted: number | undefined, scale: number): Promise<Sprite> {
  const theme = themeOf(menu.dark);
  const panel = new Panel({ width: menu.box.width, height: menu.box.height }, { radius: 9, dark: menu.dark }, scale);
  const inPanel = (box: Box): Box => moved(box, -menu.box.x, -menu.box.y);
  if (menu.thumb) panel.fill(inPanel(menu.thumb), 2, theme.rim);
  for (const entry of menu.entries) {
    const box = inPanel(entry.box);
    const heading = entry.index === undefined;
    const lit = !heading && !entry.disabled && entry.index === highlighted;
    const colour = lit ? accent.text : heading || entry.disabled ? theme.faint : theme.text;
    if (lit) panel.fill(box, 5, accent.face);
    if (entry.index === menu.selected) panel.stroke({ x: box.x + 9, y: box.y + 14.5 }, 'l3.2 3.2l6-7.4', colour);
    const indent = heading ? 9 : lead;
    const text = await drawLine(entry.label, fontOf(entry, colour), scale, box.width - indent - trail / 2);
    panel.write(text, moved(box, indent, 0));
  }
  return panel.draw();
}

import type { Box, Size } from '../../geometry.js';
import { drawLine, drawParagraph } from './lettering.js';
import { accent, inset, moved, Panel, themeOf } from './panel.js';
import type { Sprite } from './sprite.js';

export interface Dialog {
  kind: 'alert' | 'confirm' | 'prompt' | 'beforeunload';
  message: string;
  /** What a prompt's field holds. No box depends on it. */
  text?: string;
  viewport: Size;
  dark: boolean;
}

/** Boxes are in the viewport, and the sprite's origin goes at the corner of `box`. */
export interface DrawnDialog {
  sprite: Sprite;
  box: Box;
  accept: Box;
  dismiss?: Box;
  field?: Box;
}

const [widest, edge, padding, gap, controlHeight, buttonWidth] = [420, 16, 20, 16, 34, 84];

/** Browsers do not show a page's own message before it unloads. */
const leaving = 'Leave this page? Your changes may not be saved.';

/** Draws a dialog at the top centre. It names no host, since the app's address in a take is not the one that viewers use. */
export async function drawDialog(
  { kind, message, text = '', viewport, dark }: Dialog,
  scale: number,
): Promise<DrawnDialog> {
  const theme = themeOf(dark);
  const font = { size: 14, colour: theme.text };
  const width = Math.max(120, Math.min(widest, viewport.width - 2 * edge));
  const inner = width - 2 * padding;
  const controls = (kind === 'prompt' ? 2 : 1) * (gap + controlHeight);
  const room = Math.max(24, Math.min(300, viewport.height - 2 * (edge + padding) - controls));
  const words = kind === 'beforeunload' ? leaving : message;
  const paragraph = await drawParagraph(words, { ...font, size: 15 }, scale, { width: inner, height: room });
  const body = { x: padding, y: padding, width: inner, height: Math.ceil(paragraph.height / scale) };
  const height = body.height + controls + 2 * padding;
  const panel = new Panel({ width, height }, { radius: 14, dark }, scale);
  panel.write(paragraph, body, /^\P{L}*[\p{sc=Arabic}\p{sc=Hebrew}]/u.test(words) ? 1 : 0);

  const field = { ...body, y: body.y + body.height + gap, height: controlHeight };
  if (kind === 'prompt') {
    panel.fill(field, 8, accent.face);
    panel.fill(inset(field, 2), 6, theme.face);
    const line = inset(field, 10, 8);
    const typed = await drawLine(text, font, scale, line.width, 'end');
    panel.write(typed, line);
    panel.fill({ ...line, x: line.x + typed.width / scale, width: 1 }, 0, theme.text);
  }

  const side = Math.min(buttonWidth, (inner - 8) / 2);
  const accept = { x: width - padding - side, y: height - padding - controlHeight, width: side, height: controlHeight };
  const dismiss = moved(accept, -side - 8, 0);
  const button = async (box: Box, label: string, face: string, colour: string): Promise<void> => {
    panel.fill(box, 8, face);
    panel.write(await drawLine(label, { size: 14, weight: 'SemiBold', colour }, scale, side), box, 0.5);
  };
  await button(accept, kind === 'beforeunload' ? 'Leave' : 'OK', accent.face, accent.text);
  if (kind !== 'alert') await button(dismiss, 'Cancel', theme.well, theme.text);

  const box = { x: Math.max(0, Math.round((viewport.width - width) / 2)), y: edge, width, height };
  return {
    sprite: await panel.draw(),
    box,
    accept: moved(accept, box.x, box.y),
    ...(kind !== 'alert' && { dismiss: moved(dismiss, box.x, box.y) }),
    ...(kind === 'prompt' && { field: moved(field, box.x, box.y) }),
  };
}

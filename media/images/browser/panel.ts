import type { OverlayOptions } from 'sharp';
import type { Box, Point, Size } from '../../geometry.js';
import { drawShapes, rect, shadowed } from '../svg.js';
import type { Lettering } from './lettering.js';
import { type Sprite, toSprite } from './sprite.js';

const themes = {
  light: { face: '#ffffff', rim: '#d3d7de', text: '#1b1f27', faint: '#858c99', well: '#eef0f4' },
  dark: { face: '#282b33', rim: '#4a4f5c', text: '#eef0f4', faint: '#8f96a3', well: '#3a3e49' },
};
export const accent = { face: '#2563eb', text: '#ffffff' };
export const themeOf = (dark: boolean): (typeof themes)['light'] => themes[dark ? 'dark' : 'light'];

/** The margin holds the shadow. */
const [blur, margin] = [8, 28];

/** A floating plate, with shapes and text on it. Places are in CSS pixels from its corner. */
export class Panel {
  private readonly shapes: string[] = [];
  private readonly texts: OverlayOptions[] = [];
  private readonly origin: number;

  constructor(
    private readonly size: Size,
    private readonly look: { radius: number; dark: boolean },
    private readonly scale: number,
  ) {
    this.origin = Math.ceil(margin * scale);
  }

  /** Edges fall on whole device pixels, so that they are sharp at any scale. */
  private rect({ x, y, width, height }: Box, radius: number, colour: string): string {
    const px = (length: number): number => this.origin + Math.round(length * this.scale);
    const box = { x: px(x), y: px(y), width: px(x + width) - px(x), height: px(y + height) - px(y) };
    return rect(box, radius * this.scale, `fill="${colour}"`);
  }

  fill(box: Box, radius: number, colour: string): void {
    this.shapes.push(this.rect(box, radius, colour));
  }

  /** A line along an SVG path that starts from `at`. */
  stroke(at: Point, path: string, colour: string): void {
    this.shapes.push(
      `<path transform="translate(${this.origin} ${this.origin}) scale(${this.scale})" d="M${at.x} ${at.y}${path}" fill="none" ` +
        `stroke="${colour}" stroke-width="1.6" stroke-linecap="round" stroke-linejoin="round"/>`,
    );
  }

  /** Text in the middle of a box's height. `across` is 0 for its left side, and 1 for its right. */
  write({ input, width, height }: Lettering, box: Box, across = 0): void {
    const left = Math.round(box.x * this.scale + across * (box.width * this.scale - width));
    const top = Math.round((box.y + box.height / 2) * this.scale - height / 2);
    this.texts.push({ input, left: this.origin + left, top: this.origin + top });
  }

  /** Its origin is the plate's corner. */
  draw(): Promise<Sprite> {
    const { size, scale, origin, look } = this;
    const { rim, face } = themeOf(look.dark);
    const whole = {
      width: Math.round(size.width * scale) + 2 * origin,
      height: Math.round(size.height * scale) + 2 * origin,
    };
    const plate =
      shadowed(whole, this.rect({ x: 0, y: 0, ...size }, look.radius, rim), blur * scale, look.dark ? 0.5 : 0.22) +
      this.rect(inset({ x: 0, y: 0, ...size }, 1), look.radius - 1, face);
    return toSprite(drawShapes(whole, plate + this.shapes.join('')).composite(this.texts), { x: origin, y: origin });
  }
}

export const inset = ({ x, y, width, height }: Box, across: number, down = across): Box => ({
  x: x + across,
  y: y + down,
  width: width - 2 * across,
  height: height - 2 * down,
});

export const moved = (box: Box, x: number, y: number): Box => ({ ...box, x: box.x + x, y: box.y + y });

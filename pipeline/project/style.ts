import * as z from 'zod';
import { colour, either, flag, list, optional, pixels, toggleSection, writtenPath } from '../../fields/index.js';
import { type EditFiles, usualAccent } from '../edits/index.js';
import type { ClipSpec, Edit, Place } from '../model/index.js';
import { readImage } from './images.js';

const gradient = list(colour, 8).refine((colours) => colours.length > 0, 'is empty. List a colour or two.');

/** A name with an extension is an image. */
const background = either<string | string[]>((input) =>
  typeof input === 'string' && /\.\w+$/.test(input)
    ? writtenPath
    : Array.isArray(input)
      ? gradient
      : colour.transform((one) => [one]),
);

export const styleSchema = toggleSection(
  z.strictObject({
    background: optional(background),
    padding: optional(pixels(0).refine((side) => side <= 1000, 'is over 1,000 pixels. Use less.')),
    radius: optional(pixels(0)),
    shadow: optional(flag),
    accent: optional(colour),
  }),
);

type Style = NonNullable<z.output<typeof styleSchema>>;

const usualBackground = ['#4338ca', '#0ea5e9'];

/** The clips with a project's style. A style that sets only the accent draws nothing round them. */
export async function withStyle(
  clips: readonly ClipSpec[],
  { accent, ...round }: Style,
  place: Place,
  locate: EditFiles['locate'],
): Promise<ClipSpec[]> {
  const { background: written = usualBackground, padding, radius, shadow = true } = round;
  const drawn =
    typeof written === 'string'
      ? { image: await readImage(await locate(written), place('background')) }
      : { colours: written };
  const framed = accent === undefined || Object.values(round).some((value) => value !== undefined);
  const surround = framed ? { background: drawn, padding, radius, shadow, paddingPlace: place('padding') } : undefined;
  const edit: Edit = { kind: 'style', accent, surround };
  return clips.map(({ source, edits, ...clip }) => ({
    ...clip,
    source: source.kind === 'card' ? { ...source, accent: accent ?? usualAccent } : source,
    edits: [...edits, edit],
  }));
}

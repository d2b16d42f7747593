import * as z from 'zod';
import { markLists } from '../../edits/index.js';

const index = z.int().min(0);
const pixel = z.int().min(0).max(99_999);
const seconds = z.number().min(0).max(1e8);
const words = z.string().max(4000);
const markList = z.enum(markLists);
const box = z.strictObject({ x: pixel, y: pixel, width: pixel, height: pixel });
const markFields = {
  from: seconds,
  to: z.union([seconds, z.literal('end')]),
  box: box.optional(),
  speed: z.number().optional(),
};
const onClip = <K extends string, T extends z.ZodRawShape>(
  kind: K,
  shape: T,
): z.ZodObject<{ kind: z.ZodLiteral<K>; clip: z.ZodInt } & T, z.core.$strict> =>
  z.strictObject({ kind: z.literal(kind), clip: index, ...shape });

/** What the page may ask for. Times are seconds of the clip's source. */
export const changeSchema = z.discriminatedUnion('kind', [
  onClip('add-mark', { list: markList, ...markFields, ease: z.literal(0).optional() }),
  onClip('change-mark', { list: markList, index, ...z.object(markFields).partial().shape }),
  onClip('remove-mark', { list: markList, index }),
  // An empty value removes the key.
  onClip('set', { key: z.enum(['from', 'to', 'duration', 'card', 'subtitle', 'captions', 'crop']), value: words }),
  onClip('cover-secrets', {}),
  onClip('judge-finding', { accept: z.boolean(), box, from: seconds, to: seconds }),
  onClip('restore-finding', { index }),
  onClip('tighten', { on: z.boolean() }),
  onClip('add-chapter', { at: seconds, title: words }),
  // An empty title removes the chapter.
  onClip('rename-chapter', { index: z.int(), title: words }),
  // `clip` is the place that the new one takes.
  onClip('add-file', { file: words }),
  onClip('add-card', { title: words }),
  onClip('remove-clip', {}),
  onClip('swap-clips', {}),
  z.strictObject({ kind: z.literal('undo') }),
  z.strictObject({ kind: z.literal('redo') }),
]);

export type ProjectChange = z.output<typeof changeSchema>;
export type ChangeOf<K extends ProjectChange['kind']> = Extract<ProjectChange, { kind: K }>;

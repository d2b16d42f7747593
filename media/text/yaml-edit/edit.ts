import { isDeepStrictEqual } from 'node:util';
import { type Document, isCollection, isMap, isPair, isScalar, isSeq, type YAMLMap, type YAMLSeq } from 'yaml';
import { badInput } from '../../errors.js';
import { limits } from '../../limits.js';
import { parseYaml, plainIndents } from '../document.js';
import {
  addBlockPair,
  insertBlockItem,
  removeBlockItem,
  removeBlockPair,
  swapBlockItems,
  wrapBlockMap,
} from './block.js';
import { asRead, editedData, valueAt } from './data.js';
import { insertFlowItem, removeFlowItem, swapFlowItems } from './flow.js';
import { endAt, inline, inlinePair, isEmptyNode, spelledLike, startOf } from './layout.js';
import type { Splice, YamlEdit } from './types.js';

// The YAML library writes a whole document in its own style. To leave the author's lines as they are, the text is spliced instead.

type Collection = YAMLMap | YAMLSeq;

interface Scene {
  text: string;
  json: boolean;
  edit: YamlEdit;
  /** The data as it must be afterwards. */
  wanted: unknown;
}

const indexIn = (parent: Collection, step: string | number | undefined): number =>
  isSeq(parent)
    ? Number(step) < parent.items.length
      ? Number(step)
      : -1
    : parent.items.findIndex(({ key }) => isScalar(key) && key.value === step);

const nodeOf = (item: unknown): unknown => (isPair(item) ? item.value : item);

function replaced({ text, json }: Scene, item: unknown, value: unknown): Splice[] {
  const [node, end] = [nodeOf(item), endAt(text, item)];
  return [
    isEmptyNode(node) ? [end, end, ` ${inline(value, json)}`] : [startOf(node), end, spelledLike(node, value, json)],
  ];
}

function added({ text, json }: Scene, parent: Collection, step: string | number, value: unknown): Splice[] {
  if (isSeq(parent))
    return parent.flow
      ? insertFlowItem(text, parent, Number(step), inline(value, json))
      : [insertBlockItem(text, parent, Number(step), value)];
  if (!parent.flow) return [addBlockPair(text, parent, String(step), value)];
  return insertFlowItem(text, parent, parent.items.length, inlinePair(String(step), value, json));
}

/** The splices for an edit whose own item was found. */
function changed(scene: Scene, parent: Collection, index: number): Splice[] {
  const { text, edit, wanted } = scene;
  const item = parent.items[index];
  const node = nodeOf(item);
  if (edit.kind === 'remove' || edit.kind === 'prune') {
    if (parent.flow) return removeFlowItem(text, parent, index);
    return [
      isSeq(parent) ? removeBlockItem(text, parent, index) : removeBlockPair(text, item as YAMLMap['items'][number]),
    ];
  }
  if (edit.kind === 'swap')
    return parent.flow ? swapFlowItems(text, parent, index) : [swapBlockItems(text, parent as YAMLSeq, index)];
  if (edit.kind === 'wrap' && !edit.key && isMap(node) && !node.flow) return [wrapBlockMap(text, node)];
  if (edit.kind === 'wrap' && edit.key && isSeq(parent) && !parent.flow)
    return [[startOf(node), startOf(node), `${edit.key}: `]];
  return replaced(scene, item, valueAt(wanted, edit.path));
}

function splicesFor(scene: Scene, parent: Collection, depth = 0): Splice[] {
  const { edit, wanted } = scene;
  const [step = '', last] = [edit.path[depth], depth === edit.path.length - 1];
  const [index, value] = [indexIn(parent, step), valueAt(wanted, edit.path.slice(0, depth + 1))];
  // A key that a merge gives is overridden, with null if it is to go.
  if (index < 0 || (last && edit.kind === 'insert')) return added(scene, parent, step, value ?? null);
  if (last) return changed(scene, parent, index);
  const node = nodeOf(parent.items[index]);
  // An alias, or a key with nothing after it, is written out.
  return isCollection(node) ? splicesFor(scene, node, depth + 1) : replaced(scene, parent.items[index], value);
}

const dataOf = (document: Document): unknown => document.toJS({ maxAliasCount: 10 * limits.aliases });
const parsed = (text: string): Document => parseYaml(plainIndents(text), { keepSourceTokens: true });

function editOnce(text: string, edit: YamlEdit, lineBreak: string): string {
  const document = parsed(text);
  const data = dataOf(document);
  const present = valueAt(data, edit.path);
  if (edit.kind === 'prune' && (present === undefined || asRead(present) !== undefined)) return text;
  if (edit.kind === 'remove' && present === undefined) return text;
  const scene = { text, json: /^\s*\{\s*"/.test(text), edit, wanted: editedData(data, edit) };
  const splices = splicesFor(scene, document.contents as Collection);
  if (edit.kind === 'prune' && splices.some(([from, to]) => text.slice(from, to).includes('#'))) return text;
  const result = splices.reduceRight(
    (whole, [from, to, part]) => whole.slice(0, from) + part.replace(/\r?\n/g, lineBreak) + whole.slice(to),
    text,
  );
  const after = parsed(result);
  const readsAsWanted = (): boolean =>
    after.errors.length === 0 && isDeepStrictEqual(asRead(dataOf(after)), asRead(scene.wanted));
  try {
    if (readsAsWanted()) return result;
  } catch {
    // An alias has lost its anchor, which the error below covers.
  }
  throw badInput(
    'This part of the file cannot be changed by itself, as happens where an anchor shares it. Change it in a text editor.',
  );
}

/** Applies edits to a YAML or JSON text. Only the characters concerned change, and the result is checked by reading it back. */
export function editYaml(original: string, edits: readonly YamlEdit[]): string {
  const lineBreak = original.includes('\r\n') ? '\r\n' : '\n';
  const [mark, ending] = [original.startsWith('\ufeff') ? '\ufeff' : '', original.endsWith('\n') ? '' : lineBreak];
  const text = edits.reduce((each, edit) => editOnce(each, edit, lineBreak), original.slice(mark.length) + ending);
  return mark + text.slice(0, text.length - ending.length);
}

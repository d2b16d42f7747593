// Writes the parts of an ONNX file. The numbers of fields and types are those of onnx.proto.
import { PbfWriter } from 'pbf';

export type Values = Float32Array | Int8Array | BigInt64Array;
export type Attributes = Record<string, string | number | number[]>;

export const modelField = { version: 1, graph: 7, operatorSet: 8 };
export const graphField = { node: 1, initializer: 5, input: 11, output: 12 };
export const nodeField = { input: 1, output: 2, operator: 4, attribute: 5, domain: 7 };
const [float, int8, int64] = [1, 3, 7];

export const bytesOf = ({ buffer, byteOffset, byteLength }: Values): Uint8Array =>
  new Uint8Array(buffer, byteOffset, byteLength);

/** A message of numbered fields. Each is an integer, a text or the bytes of another message, and a list repeats its field. */
export function message(
  fields: Record<number, string | number | Uint8Array | readonly (string | number | Uint8Array)[]>,
): Uint8Array {
  const writer = new PbfWriter();
  for (const [field, values] of Object.entries(fields))
    for (const value of [values].flat()) {
      if (typeof value === 'number') writer.writeVarintField(Number(field), value);
      else if (typeof value === 'string') writer.writeStringField(Number(field), value);
      else writer.writeBytesField(Number(field), value);
    }
  return writer.finish();
}

function attribute([name, value]: [string, Attributes[string]]): Uint8Array {
  const [field, type] = typeof value === 'string' ? [4, 3] : Array.isArray(value) ? [8, 7] : [3, 2];
  return message({ 1: name, [field]: value, 20: type });
}

/** A graph's field for a node. An operator's name may start with its domain, as in `com.microsoft.FusedMatMul`. */
export function nodeEntry(operator: string, inputs: string[], output: string, attributes: Attributes = {}): Uint8Array {
  const dot = operator.lastIndexOf('.');
  const node = message({
    [nodeField.input]: inputs,
    [nodeField.output]: output,
    [nodeField.operator]: operator.slice(dot + 1),
    [nodeField.attribute]: Object.entries(attributes).map(attribute),
    [nodeField.domain]: operator.slice(0, Math.max(0, dot)),
  });
  return message({ [graphField.node]: node });
}

/** A graph's field for a constant. The values of an `external` one are in a file of its name. */
export function constantEntry(name: string, values: Values, shape: number[], external = false): Uint8Array {
  const type = values instanceof Float32Array ? float : values instanceof Int8Array ? int8 : int64;
  const file = { 13: message({ 1: 'location', 2: name }), 14: 1 };
  const tensor = message({ 1: shape, 2: type, 8: name, ...(external ? file : { 9: bytesOf(values) }) });
  return message({ [graphField.initializer]: tensor });
}

/** A graph's field for an input or an output of floats, in any shape. */
export const portEntry = (kind: 'input' | 'output', name: string): Uint8Array =>
  message({ [graphField[kind]]: message({ 1: name, 2: message({ 1: message({ 1: float }) }) }) });

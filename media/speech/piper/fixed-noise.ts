import { PbfReader } from 'pbf';
import { constantEntry, graphField, message, modelField, nodeEntry, nodeField } from '../onnx-format.js';

// A voice draws random noise, and the runtime's generator goes on from one sentence to the next even if it is seeded.
// So each node that draws is replaced by a look-up in a fixed table.

/** A prime, so that the table never repeats in step with a tensor's rows. */
const tableLength = 262_139;

/** Values with a standard normal distribution, by the Box-Muller transform. */
function noiseTable(): Float32Array {
  let state = 1;
  const uniform = (): number => {
    state = (state * 48_271) % 2_147_483_647;
    return state / 2_147_483_647;
  };
  return Float32Array.from(
    { length: tableLength },
    () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform()),
  );
}

/** Each field of a message: its number, all of its bytes, and its content if it is a message or a text. */
function* fieldsOf(bytes: Uint8Array): Generator<{ number: number; whole: Uint8Array; content?: Uint8Array }> {
  const reader = new PbfReader(bytes);
  while (reader.pos < bytes.length) {
    const [start, tag] = [reader.pos, reader.readVarint()];
    const content = (tag & 7) === 2 ? reader.readBytes() : void reader.skip(tag);
    yield { number: tag >> 3, whole: bytes.subarray(start, reader.pos), content };
  }
}

/** The nodes that stand for this one, if it draws noise in the shape of its input. */
function lookUp(node: Uint8Array): Uint8Array[] | undefined {
  const fields = [...fieldsOf(node)];
  const [operator, like = '', noise = ''] = [nodeField.operator, nodeField.input, nodeField.output].map((wanted) =>
    new TextDecoder().decode(fields.find(({ number }) => number === wanted)?.content),
  );
  if (operator !== 'RandomNormalLike') return undefined;
  return [
    nodeEntry('Size', [like], `${noise}/size`),
    nodeEntry('Range', ['noise/zero', `${noise}/size`, 'noise/one'], `${noise}/range`),
    nodeEntry('Mod', [`${noise}/range`, 'noise/length'], `${noise}/places`),
    nodeEntry('Gather', ['noise/table', `${noise}/places`], `${noise}/flat`),
    nodeEntry('Shape', [like], `${noise}/shape`),
    nodeEntry('Reshape', [`${noise}/flat`, `${noise}/shape`], noise),
  ];
}

function fixGraph(graph: Uint8Array): Uint8Array {
  const integers = Object.entries({ zero: 0, one: 1, length: tableLength });
  return Buffer.concat([
    ...[...fieldsOf(graph)].flatMap(
      ({ number, whole, content }) => (number === graphField.node && content && lookUp(content)) || whole,
    ),
    constantEntry('noise/table', noiseTable(), [tableLength]),
    ...integers.map(([name, value]) => constantEntry(`noise/${name}`, BigInt64Array.of(BigInt(value)), [])),
  ]);
}

/** An ONNX model that gives the same samples for the same input, whatever it spoke before. */
export function withFixedNoise(model: Uint8Array): Uint8Array {
  return Buffer.concat(
    [...fieldsOf(model)].map(({ number, whole, content }) =>
      number === modelField.graph && content ? message({ [number]: fixGraph(content) }) : whole,
    ),
  );
}

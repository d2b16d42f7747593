import { PbfReader, PbfWriter } from 'pbf';

// A voice draws random noise, and the runtime's generator goes on from one sentence to the next even if it is seeded.
// So each node that draws is replaced by a look-up in a fixed table. The numbers of fields and types are those of onnx.proto.

const field = { graph: 7, node: 1, initializer: 5, input: 1, output: 2, operator: 4 };
const [float, int64] = [1, 7];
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
function* fieldsOf(message: Uint8Array): Generator<{ number: number; whole: Uint8Array; content?: Uint8Array }> {
  const reader = new PbfReader(message);
  while (reader.pos < message.length) {
    const [start, tag] = [reader.pos, reader.readVarint()];
    const content = (tag & 7) === 2 ? reader.readBytes() : void reader.skip(tag);
    yield { number: tag >> 3, whole: message.subarray(start, reader.pos), content };
  }
}

function encode(write: (writer: PbfWriter) => void): Uint8Array {
  const writer = new PbfWriter();
  write(writer);
  return writer.finish();
}

const asField = (number: number, content: Uint8Array): Uint8Array =>
  encode((writer) => writer.writeBytesField(number, content));

function constant(name: string, values: Float32Array | BigInt64Array): Uint8Array {
  const tensor = encode((writer) => {
    if (values.length > 1) writer.writeVarintField(1, values.length);
    writer.writeVarintField(2, values instanceof Float32Array ? float : int64);
    writer.writeStringField(8, name);
    writer.writeBytesField(9, new Uint8Array(values.buffer));
  });
  return asField(field.initializer, tensor);
}

function node(operator: string, inputs: string[], output: string): Uint8Array {
  const own = encode((writer) => {
    for (const input of inputs) writer.writeStringField(field.input, input);
    writer.writeStringField(field.output, output);
    writer.writeStringField(field.operator, operator);
  });
  return asField(field.node, own);
}

/** The nodes that stand for this one, if it draws noise in the shape of its input. */
function lookUp(message: Uint8Array): Uint8Array[] | undefined {
  const fields = [...fieldsOf(message)];
  const [operator, like = '', noise = ''] = [field.operator, field.input, field.output].map((wanted) =>
    new TextDecoder().decode(fields.find(({ number }) => number === wanted)?.content),
  );
  if (operator !== 'RandomNormalLike') return undefined;
  return [
    node('Size', [like], `${noise}/size`),
    node('Range', ['noise/zero', `${noise}/size`, 'noise/one'], `${noise}/range`),
    node('Mod', [`${noise}/range`, 'noise/length'], `${noise}/places`),
    node('Gather', ['noise/table', `${noise}/places`], `${noise}/flat`),
    node('Shape', [like], `${noise}/shape`),
    node('Reshape', [`${noise}/flat`, `${noise}/shape`], noise),
  ];
}

function fixGraph(graph: Uint8Array): Uint8Array {
  const integers = Object.entries({ zero: 0, one: 1, length: tableLength });
  return Buffer.concat([
    ...[...fieldsOf(graph)].flatMap(
      ({ number, whole, content }) => (number === field.node && content && lookUp(content)) || whole,
    ),
    constant('noise/table', noiseTable()),
    ...integers.map(([name, value]) => constant(`noise/${name}`, BigInt64Array.of(BigInt(value)))),
  ]);
}

/** An ONNX model that gives the same samples for the same input, whatever it spoke before. */
export function withFixedNoise(model: Uint8Array): Uint8Array {
  return Buffer.concat(
    [...fieldsOf(model)].map(({ number, whole, content }) =>
      number === field.graph && content ? asField(number, fixGraph(content)) : whole,
    ),
  );
}

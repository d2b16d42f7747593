import { PbfWriter } from 'pbf';
import { type InferenceSession, openModel } from '../onnx.js';

// The numbers of fields and types are those of onnx.proto.

type Values = Float32Array | Int8Array | BigInt64Array;
type Attributes = Record<string, string | number | number[]>;

const float = 1;
const typeOf = (values: Values): number =>
  values instanceof Float32Array ? float : values instanceof Int8Array ? 3 : 7;

/** Builds an ONNX model. Its methods take the names of tensors, and give the name of the result. */
export class Graph {
  private readonly body = new PbfWriter();
  private readonly files: { path: string; data: Uint8Array }[] = [];
  private count = 0;

  input(name: string): string {
    this.declare(11, name);
    return name;
  }

  output(name: string, tensor: string): void {
    this.node('Identity', [tensor], {}, name);
    this.declare(12, name);
  }

  /** An operator's name may start with its domain, as in `com.microsoft.FusedMatMul`. */
  node(operator: string, inputs: string[], attributes: Attributes = {}, result = this.newName()): string {
    const dot = operator.lastIndexOf('.');
    this.message(1, (node) => {
      for (const input of inputs) node.writeStringField(1, input);
      node.writeStringField(2, result);
      node.writeStringField(4, operator.slice(dot + 1));
      if (dot > 0) node.writeStringField(7, operator.slice(0, dot));
      for (const [name, value] of Object.entries(attributes))
        this.message(5, (attribute) => {
          attribute.writeStringField(1, name);
          if (typeof value === 'string') attribute.writeStringField(4, value);
          else for (const each of [value].flat()) attribute.writeVarintField(Array.isArray(value) ? 8 : 3, each);
          attribute.writeVarintField(20, typeof value === 'string' ? 3 : Array.isArray(value) ? 7 : 2);
        });
    });
    return result;
  }

  constant(values: Values, shape = [values.length]): string {
    const [name, data] = [this.newName(), new Uint8Array(values.buffer, values.byteOffset, values.byteLength)];
    this.message(5, (tensor) => {
      for (const size of shape) tensor.writeVarintField(1, size);
      tensor.writeVarintField(2, typeOf(values));
      tensor.writeStringField(8, name);
      if (data.length < 1024) return tensor.writeBytesField(9, data);
      // Weights go to the runtime as files of their own, which spares two copies of them.
      this.files.push({ path: name, data });
      this.message(13, (entry) => {
        entry.writeStringField(1, 'location');
        entry.writeStringField(2, name);
      });
      tensor.writeVarintField(14, 1);
    });
    return name;
  }

  integers(...values: number[]): string {
    return this.constant(BigInt64Array.from(values, BigInt));
  }

  open(): Promise<InferenceSession> {
    const model = new PbfWriter();
    model.writeVarintField(1, 9);
    model.writeBytesField(7, this.body.finish());
    for (const [domain, version] of Object.entries({ '': 20, 'com.microsoft': 1 }))
      model.writeMessage(
        8,
        () => {
          model.writeStringField(1, domain);
          model.writeVarintField(2, version);
        },
        undefined,
      );
    return openModel(model.finish(), { externalData: this.files.splice(0) });
  }

  private newName(): string {
    this.count += 1;
    return `t${this.count}`;
  }

  private message(field: number, write: (writer: PbfWriter) => void): void {
    this.body.writeMessage(field, () => write(this.body), undefined);
  }

  /** Declares a tensor of floats, of any shape. */
  private declare(field: number, name: string): void {
    this.message(field, (value) => {
      value.writeStringField(1, name);
      this.message(2, () => this.message(1, (type) => type.writeVarintField(1, float)));
    });
  }
}

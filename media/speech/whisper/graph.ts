import { type InferenceSession, openModel } from '../onnx.js';
import {
  type Attributes,
  bytesOf,
  constantEntry,
  message,
  modelField,
  nodeEntry,
  portEntry,
  type Values,
} from '../onnx-format.js';

const operatorSets = { '': 20, 'com.microsoft': 1 };

/** Builds an ONNX model. Its methods take the names of tensors, and give the name of the result. */
export class Graph {
  private readonly entries: Uint8Array[] = [];
  private readonly files: { path: string; data: Uint8Array }[] = [];

  input(name: string): string {
    this.entries.push(portEntry('input', name));
    return name;
  }

  output(name: string, tensor: string): void {
    this.entries.push(nodeEntry('Identity', [tensor], name), portEntry('output', name));
  }

  node(operator: string, inputs: string[], attributes?: Attributes): string {
    return this.add((name) => nodeEntry(operator, inputs, name, attributes));
  }

  constant(values: Values, shape = [values.length]): string {
    // Weights go to the runtime as files of their own, which spares two copies of them.
    const external = values.byteLength >= 1024;
    const path = this.add((name) => constantEntry(name, values, shape, external));
    if (external) this.files.push({ path, data: bytesOf(values) });
    return path;
  }

  integers(...values: number[]): string {
    return this.constant(BigInt64Array.from(values, BigInt));
  }

  open(): Promise<InferenceSession> {
    const model = message({
      [modelField.version]: 9,
      [modelField.graph]: Buffer.concat(this.entries),
      [modelField.operatorSet]: Object.entries(operatorSets).map(([domain, version]) =>
        message({ 1: domain, 2: version }),
      ),
    });
    return openModel(model, { externalData: this.files.splice(0) });
  }

  private add(entry: (name: string) => Uint8Array): string {
    const name = `t${this.entries.length}`;
    this.entries.push(entry(name));
    return name;
  }
}

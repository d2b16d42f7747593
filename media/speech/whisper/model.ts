import path from 'node:path';
import { type InferenceSession, Tensor } from '../onnx.js';
import { windowFrames, windowSamples } from './audio.js';
import type { WhisperConfig } from './config.js';
import { openDecoder, openEncoder } from './network.js';
import { Safetensors } from './safetensors.js';

type Tensors = Record<string, Tensor>;

/** The decoder after some tokens. It is never changed, so decoding can go on from it in more than one way. */
export interface State {
  length: number;
  /** For the token that comes next. */
  logits: Float32Array;
  /** For each of the last tokens, where in the window each alignment head listened for the one after it. */
  attention: Float32Array[][];
  inputs: Tensors;
}

/** By a model's alignment heads, the frames by which each listens late. Tiny's were measured on speech of known timing; base and small need none. */
const headLags: Record<string, number[]> = { '[[2,2],[3,0],[3,2],[3,3],[3,4],[3,5]]': [9, 1, 16, 4, 10, 6] };

const withoutLag = (weights: Float32Array, lag = 0): Float32Array =>
  weights.copyWithin(0, lag).fill(0, weights.length - lag);

export class Model {
  private readonly config: WhisperConfig;
  private readonly file: Safetensors;
  private readonly encoder: InferenceSession;
  private readonly decoder: InferenceSession;

  private constructor(config: WhisperConfig, file: Safetensors, encoder: InferenceSession, decoder: InferenceSession) {
    [this.config, this.file, this.encoder, this.decoder] = [config, file, encoder, decoder];
  }

  static async open(folder: string, config: WhisperConfig): Promise<Model> {
    const file = new Safetensors(path.join(folder, 'model.safetensors'));
    return new Model(config, file, await openEncoder(file, config), await openDecoder(file, config));
  }

  /** Encodes up to a window of samples, and gives the decoder before its first token. */
  async listen(samples: Float32Array): Promise<State> {
    const { d_model: width, decoder_attention_heads: heads, decoder_layers: layers } = this.config;
    const padded = new Float32Array(windowSamples);
    padded.set(samples);
    const inputs: Tensors = { ...(await this.encoder.run({ samples: new Tensor(padded, [1, 1, windowSamples]) })) };
    for (let layer = 0; layer < layers; layer += 1) {
      inputs[`pastKeys${layer}`] = new Tensor(new Float32Array(), [heads, width / heads, 0]);
      inputs[`pastValues${layer}`] = new Tensor(new Float32Array(), [heads, 0, width / heads]);
    }
    return { length: 0, logits: new Float32Array(), attention: [], inputs };
  }

  async advance(state: State, tokens: readonly number[]): Promise<State> {
    const [count, length] = [tokens.length, state.length + tokens.length];
    // A token may not attend to those after it.
    const mask = new Float32Array(count * length).map((_, at) =>
      at % length > state.length + Math.floor(at / length) ? -1e9 : 0,
    );
    const outputs = await this.decoder.run({
      ...state.inputs,
      embeddings: this.embed(tokens, state.length),
      mask: new Tensor(mask, [count, length]),
    });
    const inputs = { ...state.inputs };
    for (let layer = 0; layer < this.config.decoder_layers; layer += 1) {
      inputs[`pastKeys${layer}`] = outputs[`keys${layer}`] as Tensor;
      inputs[`pastValues${layer}`] = outputs[`values${layer}`] as Tensor;
    }
    const [logits, rows] = [outputs.logits?.data as Float32Array, outputs.attention?.data as Float32Array];
    const lags = headLags[JSON.stringify(this.config.alignment_heads)] ?? [];
    const rowAt = (row: number): Float32Array => rows.subarray(row * windowFrames, (row + 1) * windowFrames);
    const attention = tokens.map((_, token) =>
      this.config.alignment_heads.map((_pair, head) => withoutLag(rowAt(head * count + token), lags[head])),
    );
    return { length, logits, attention, inputs };
  }

  /** The table of embeddings is a third of the model, so its rows are read from the file as they are needed. */
  private embed(tokens: readonly number[], position: number): Tensor {
    const { values, shape } = this.file.read('model.decoder.embed_positions.weight', position, tokens.length);
    for (const [row, token] of tokens.entries()) {
      const embedding = this.file.read('model.decoder.embed_tokens.weight', token, 1).values;
      const start = row * embedding.length;
      values.set(
        embedding.map((value, at) => value + (values[start + at] as number)),
        start,
      );
    }
    return new Tensor(values, shape);
  }
}

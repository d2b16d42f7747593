// Whisper's two networks, built from its published weights. Exported ONNX files leave out the attention that times words.
import type { InferenceSession } from '../onnx.js';
import type { WhisperConfig } from './config.js';
import { Graph } from './graph.js';
import type { Safetensors, Weights } from './safetensors.js';
import { spectrogram } from './spectrogram.js';

/** A matrix in 8 bits, transposed, with a scale for each output. */
function quantize({ values, shape: [outputs = 0, inputs = 0] }: Weights): { levels: Int8Array; scales: Float32Array } {
  const [levels, scales] = [new Int8Array(values.length), new Float32Array(outputs)];
  for (let row = 0; row < outputs; row += 1) {
    let peak = 1e-12;
    for (let at = row * inputs; at < (row + 1) * inputs; at += 1) peak = Math.max(peak, Math.abs(values[at] as number));
    scales[row] = peak / 127;
    for (let column = 0; column < inputs; column += 1)
      levels[column * outputs + row] = Math.floor(((values[row * inputs + column] as number) * 127) / peak + 0.5);
  }
  return { levels, scales };
}

/** The layers of one network. Tensors are [positions, width], or [heads, positions, width of a head] inside attention. */
class Layers {
  readonly graph = new Graph();
  private readonly file: Safetensors;
  private readonly heads: number;
  private readonly width: number;

  constructor(file: Safetensors, width: number, heads: number) {
    [this.file, this.width, this.heads] = [file, width, heads];
  }

  weights(name: string): string {
    const { values, shape } = this.file.read(`model.${name}`);
    return this.graph.constant(values, shape);
  }

  add = (a: string, b: string): string => this.graph.node('Add', [a, b]);

  norm = (x: string, name: string): string =>
    this.graph.node('LayerNormalization', [x, this.weights(`${name}.weight`), this.weights(`${name}.bias`)]);

  linear(x: string, name: string, hasBias = true): string {
    const { graph } = this;
    const bias = hasBias ? [this.weights(`${name}.bias`)] : [];
    const matrix = this.file.read(`model.${name}.weight`);
    const { levels, scales } = quantize(matrix);
    const inputs = [x, graph.constant(levels, matrix.shape.toReversed()), graph.constant(scales), '', ...bias];
    return graph.node('com.microsoft.DynamicQuantizeMatMul', inputs);
  }

  /** Queries, keys or values, by head. Keys come transposed, ready to be multiplied. */
  project(x: string, attention: string, part: 'q' | 'k' | 'v'): string {
    const { graph, heads, width } = this;
    const whole = this.linear(x, `${attention}.${part}_proj`, part !== 'k');
    const scale = (): string => graph.constant(Float32Array.of((width / heads) ** -0.5));
    const scaled = part === 'q' ? graph.node('Mul', [whole, scale()]) : whole;
    const split = graph.node('Reshape', [scaled, graph.integers(-1, heads, width / heads)]);
    return graph.node('Transpose', [split], { perm: part === 'k' ? [1, 2, 0] : [1, 0, 2] });
  }

  attend(x: string, name: string, keys: string, values: string, mask?: string): { result: string; weights: string } {
    const { graph } = this;
    const scores = graph.node('MatMul', [this.project(x, name, 'q'), keys]);
    const weights = graph.node('Softmax', [mask ? this.add(scores, mask) : scores]);
    const mixed = graph.node('Transpose', [graph.node('MatMul', [weights, values])], { perm: [1, 0, 2] });
    const joined = graph.node('Reshape', [mixed, graph.integers(-1, this.width)]);
    return { result: this.linear(joined, `${name}.out_proj`), weights };
  }

  feedForward(x: string, layer: string): string {
    const hidden = this.linear(this.norm(x, `${layer}.final_layer_norm`), `${layer}.fc1`);
    return this.add(x, this.linear(this.graph.node('Gelu', [hidden]), `${layer}.fc2`));
  }
}

/** From `samples` to what each layer of the decoder attends to: `audioKeys0`, `audioValues0` and so on. */
export function openEncoder(file: Safetensors, config: WhisperConfig): Promise<InferenceSession> {
  const layers = new Layers(file, config.d_model, config.encoder_attention_heads);
  const { graph } = layers;
  let x = spectrogram(graph, graph.input('samples'), config.num_mel_bins);
  for (const stride of [1, 2]) {
    const inputs = [x, layers.weights(`encoder.conv${stride}.weight`), layers.weights(`encoder.conv${stride}.bias`)];
    x = graph.node('Gelu', [graph.node('Conv', inputs, { pads: [1, 1], strides: [stride] })]);
  }
  x = graph.node('Transpose', [graph.node('Squeeze', [x, graph.integers(0)])], { perm: [1, 0] });
  x = layers.add(x, layers.weights('encoder.embed_positions.weight'));
  for (let index = 0; index < config.encoder_layers; index += 1) {
    const [layer, own] = [`encoder.layers.${index}`, `encoder.layers.${index}.self_attn`];
    const normed = layers.norm(x, `${own}_layer_norm`);
    const { result } = layers.attend(normed, own, layers.project(normed, own, 'k'), layers.project(normed, own, 'v'));
    x = layers.feedForward(layers.add(x, result), layer);
  }
  x = layers.norm(x, 'encoder.layer_norm');
  for (let index = 0; index < config.decoder_layers; index += 1) {
    graph.output(`audioKeys${index}`, layers.project(x, `decoder.layers.${index}.encoder_attn`, 'k'));
    graph.output(`audioValues${index}`, layers.project(x, `decoder.layers.${index}.encoder_attn`, 'v'));
  }
  return graph.open();
}

/**
 * From some tokens' `embeddings`, their `mask`, the encoder's outputs and the earlier tokens' `pastKeys0` and `pastValues0`, to
 * the last token's `logits`, the `attention` of the alignment heads, and the `keys0` and `values0` of all tokens so far.
 */
export function openDecoder(file: Safetensors, config: WhisperConfig): Promise<InferenceSession> {
  const layers = new Layers(file, config.d_model, config.decoder_attention_heads);
  const { graph } = layers;
  const [mask, attention] = [graph.input('mask'), [] as string[]];
  let x = graph.input('embeddings');
  for (let index = 0; index < config.decoder_layers; index += 1) {
    const layer = `decoder.layers.${index}`;
    const [own, cross] = [`${layer}.self_attn`, `${layer}.encoder_attn`];
    const normed = layers.norm(x, `${own}_layer_norm`);
    const keys = graph.node('Concat', [graph.input(`pastKeys${index}`), layers.project(normed, own, 'k')], { axis: 2 });
    const values = graph.node('Concat', [graph.input(`pastValues${index}`), layers.project(normed, own, 'v')], {
      axis: 1,
    });
    graph.output(`keys${index}`, keys);
    graph.output(`values${index}`, values);
    x = layers.add(x, layers.attend(normed, own, keys, values, mask).result);
    const audio = [graph.input(`audioKeys${index}`), graph.input(`audioValues${index}`)] as const;
    const { result, weights } = layers.attend(layers.norm(x, `${cross}_layer_norm`), cross, ...audio);
    const heads = config.alignment_heads.flatMap(([inLayer, head]) => (inLayer === index ? head : []));
    if (heads.length > 0) attention.push(graph.node('Gather', [weights, graph.integers(...heads)]));
    x = layers.feedForward(layers.add(x, result), layer);
  }
  const last = layers.norm(graph.node('Gather', [x, graph.integers(-1)]), 'decoder.layer_norm');
  graph.output('logits', layers.linear(last, 'decoder.embed_tokens', false));
  graph.output('attention', graph.node('Concat', attention, { axis: 0 }));
  return graph.open();
}

import { sampleRate, windowSamples } from './audio.js';
import type { Graph } from './graph.js';

const [fftLength, hop] = [400, 160];
const bins = fftLength / 2 + 1;

/** Slaney's mel scale is linear up to 1 kHz, which is 15 mels, and logarithmic above. */
const logStep = Math.log(6.4) / 27;
const hertzOf = (mel: number): number => (mel < 15 ? (200 / 3) * mel : 1000 * Math.exp(logStep * (mel - 15)));
const highestMel = 15 + Math.log(sampleRate / 2000) / logStep;

/** A row for each band: a triangle of unit area over the bins' real parts, and again over their imaginary ones. */
function melFilters(bands: number): Float32Array {
  const edge = (index: number): number => hertzOf((highestMel * index) / (bands + 1));
  return new Float32Array(bands * 2 * bins).map((_, at) => {
    const [band, hertz] = [Math.floor(at / (2 * bins)), ((at % bins) * sampleRate) / fftLength];
    const [low, middle, high] = [edge(band), edge(band + 1), edge(band + 2)];
    return (Math.max(0, Math.min((hertz - low) / (middle - low), (high - hertz) / (high - middle))) * 2) / (high - low);
  });
}

/** The Fourier transform under a Hann window, as a convolution's kernels: cosines, then sines. */
function fourierKernels(): Float32Array {
  return new Float32Array(2 * bins * fftLength).map((_, at) => {
    const [row, phase] = [Math.floor(at / fftLength), (2 * Math.PI * (at % fftLength)) / fftLength];
    return ((1 - Math.cos(phase)) / 2) * (row < bins ? Math.cos(row * phase) : Math.sin((row - bins) * phase));
  });
}

/** Adds the log-mel spectrogram that Whisper was trained on, of samples shaped [1, 1, n]. */
export function spectrogram(graph: Graph, samples: string, bands: number): string {
  const apply = (operator: string, tensor: string, value: number): string =>
    graph.node(operator, [tensor, graph.constant(Float32Array.of(value))]);
  // One sample less at the end leaves out the frame that would be centred there.
  const pads = graph.integers(0, 0, fftLength / 2, 0, 0, fftLength / 2 - 1);
  const padded = graph.node('Pad', [samples, pads], { mode: 'reflect' });
  const kernels = graph.constant(fourierKernels(), [2 * bins, 1, fftLength]);
  const spectrum = graph.node('Conv', [padded, kernels], { strides: [hop] });
  const filters = graph.constant(melFilters(bands), [bands, 2 * bins]);
  const power = graph.node('MatMul', [filters, graph.node('Mul', [spectrum, spectrum])]);
  const logs = apply('Div', graph.node('Log', [apply('Max', power, 1e-10)]), Math.LN10);
  const floor = apply('Sub', graph.node('ReduceMax', [logs]), 8);
  const scaled = apply('Div', apply('Add', graph.node('Max', [logs, floor]), 4), 4);
  return graph.node('Reshape', [scaled, graph.integers(1, bands, windowSamples / hop)]);
}

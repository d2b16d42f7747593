// ONNX Runtime as WebAssembly: one 15 MB file for every system, where its native package is 300 MB.
// It blocks its thread, so only an engine's process imports this file.
import { availableParallelism } from 'node:os';
import { pathToFileURL } from 'node:url';
import { env, InferenceSession } from 'onnxruntime-web';
import { vendoredFile } from '../files/shipped.js';

export { type InferenceSession, Tensor } from 'onnxruntime-web';

const runtimeFile = (extension: string): string =>
  pathToFileURL(vendoredFile(`onnxruntime-web/dist/ort-wasm-simd-threaded.${extension}`)).href;

env.wasm.wasmPaths = { mjs: runtimeFile('mjs'), wasm: runtimeFile('wasm') };
env.wasm.numThreads = Math.min(8, availableParallelism());
env.logLevel = 'error';

export const openModel = (
  bytes: Uint8Array,
  options: InferenceSession.SessionOptions = {},
): Promise<InferenceSession> => InferenceSession.create(bytes, { logSeverityLevel: 3, ...options });

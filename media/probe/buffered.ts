import { type ProcessOptions, runTool, ToolError } from '../ffmpeg/process.js';

/** The ffprobes that were found to lack `-o`, as those before 5.1 do. */
const unbuffered = new Set<string>();

/** Runs ffprobe with its output in blocks. By default it flushes after every packet, which takes longer than reading them. */
export async function runBuffered(ffprobe: string, args: string[], options: ProcessOptions): Promise<string> {
  if (unbuffered.has(ffprobe)) return runTool(ffprobe, args, options);
  try {
    return await runTool(ffprobe, ['-o', 'pipe:1', ...args], options);
  } catch (error) {
    if (!(error instanceof ToolError && error.log.includes("option 'o'"))) throw error;
    unbuffered.add(ffprobe);
    return runTool(ffprobe, args, options);
  }
}

import { startTool } from '../ffmpeg/process.js';
import { cannotCapture, type Desktop } from './platform.js';

/** Runs a script that prints the desktop's size, and then a line for each position of the pointer. */
export async function scriptedDesktop(program: string, args: string[]): Promise<Desktop> {
  let listener: ((x: number, y: number) => void) | undefined;
  let sized: ((size: [number, number]) => void) | undefined;
  const size = new Promise<[number, number]>((resolve) => {
    sized = resolve;
  });
  const onLine = (line: string): void => {
    const [, kind, first, second] = /^(size|at) (-?\d+) (-?\d+)\s*$/.exec(line) ?? [];
    if (kind === 'size') sized?.([Number(first), Number(second)]);
    if (kind === 'at') listener?.(Number(first), Number(second));
  };
  const helper = startTool(program, args, { onLine });
  helper.stdin.end();
  const ended = helper.done
    .then(String, (error: Error) => error.message)
    .then((said) => Promise.reject(cannotCapture(`${program} did not run our script. ${said}`)));
  const [width, height] = await Promise.race([size, ended]);
  return {
    width,
    height,
    followPointer(each) {
      listener = each;
    },
    close: helper.stop,
  };
}

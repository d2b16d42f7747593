import { ScreencastError } from '../errors.js';
import type { Endpoint } from '../ffmpeg/arguments.js';
import { runTool } from '../ffmpeg/process.js';
import type { Toolchain } from '../ffmpeg/toolchain.js';
import type { Box } from '../geometry.js';
import type { HookInput } from './input/hook.js';

export interface Device {
  /** What `--audio` takes. */
  id: string;
  name: string;
  isDefault: boolean;
}

/** An open connection to the desktop. Positions are in its pixels. */
export interface Desktop {
  width: number;
  height: number;
  /** Reports the pointer about 60 times a second, until the desktop is closed. */
  followPointer?(listener: (x: number, y: number) => void): void;
  /** Why `followPointer` is absent. */
  pointerFault?: string;
  close(): void;
}

export interface Grab {
  input: Endpoint;
  /** For a device that cannot capture only a part of the screen. */
  filters: string[];
}

/** How one operating system captures. */
export interface Platform {
  system: 'linux' | 'macos' | 'windows';
  /** The ffmpeg device that captures the screen. */
  grabber: string;
  /** What to try when capture does not start. */
  advice: string;
  openDesktop(tools: Toolchain): Promise<Desktop>;
  hookInput: HookInput;
  microphones(tools: Toolchain): Promise<Device[]>;
  grab(area: Box, fps: string, tools: Toolchain): Promise<Grab>;
  listen(id: string): Endpoint;
}

export const cannotCapture = (message: string): ScreencastError => new ScreencastError('capture-failed', message);

/** All that ffmpeg prints for a listing. Most of them end in an error by design. */
export async function deviceListing(tools: Toolchain, args: string[]): Promise<string> {
  const lines: string[] = [];
  const keep = (line: string): number => lines.push(line);
  await runTool(tools.ffmpeg.path, ['-hide_banner', ...args], {
    onLine: keep,
    onLog: keep,
    signal: AbortSignal.timeout(15_000),
  }).catch(String);
  return lines.join('\n');
}

/** Replaces a device's own clock: video, audio and the pointer must all go by the time of day. */
export const wallClock = ['-use_wallclock_as_timestamps', '1'];

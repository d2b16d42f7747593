import { badInput, ScreencastError } from '../errors.js';
import { installAdvice } from '../ffmpeg/install-advice.js';
import type { Toolchain } from '../ffmpeg/toolchain.js';
import { linux } from './linux.js';
import { macos } from './macos.js';
import { cannotCapture, type Desktop, deviceListing, type Platform } from './platform.js';
import { windows } from './windows.js';

/** This machine's way of capturing, if its ffmpeg has it. */
export async function thisPlatform(tools: Toolchain): Promise<Platform> {
  const platform = { darwin: macos, win32: windows }[process.platform as string] ?? linux;
  // Some builds have a device but leave it out of -devices.
  const help = await deviceListing(tools, ['-h', `demuxer=${platform.grabber}`]);
  if (help.includes(`Demuxer ${platform.grabber} `)) return platform;
  throw new ScreencastError(
    'tool-missing',
    `Recording needs the ${platform.grabber} device, which ffmpeg ${tools.version} lacks. ${installAdvice()}`,
  );
}

/** The id of the microphone to use, or undefined for none. */
export async function chooseMicrophone(
  platform: Platform,
  wanted: string | undefined,
  tools: Toolchain,
): Promise<string | undefined> {
  if (wanted?.toLowerCase() === 'none') return undefined;
  // ALSA makes up devices on demand, so its list is never complete.
  if (platform === linux && wanted && /^(alsa|(plug)?hw):/.test(wanted)) return `alsa:${wanted.replace(/^alsa:/, '')}`;
  const devices = await platform.microphones(tools);
  const usual = wanted === undefined || wanted === 'default';
  const found = usual
    ? (devices.find(({ isDefault }) => isDefault) ?? devices[0])
    : devices.find(({ id, name }) => id === wanted || name === wanted);
  if (found) return found.id;
  if (devices.length > 0)
    throw badInput(`There is no sound device "${wanted}". "screencast record --list-devices" lists them.`);
  const cause =
    platform === linux
      ? 'Check that PulseAudio or PipeWire runs and that this ffmpeg has the pulse device, or name an ALSA card, such as --audio hw:0.'
      : platform.advice;
  throw cannotCapture(`ffmpeg finds no microphone. ${cause} To record without sound, give --audio none.`);
}

/** Opens the desktop, runs `work`, and closes it. */
export async function withDesktop<T>(
  tools: Toolchain,
  work: (platform: Platform, desktop: Desktop) => Promise<T>,
): Promise<T> {
  const platform = await thisPlatform(tools);
  const desktop = await platform.openDesktop(tools);
  try {
    return await work(platform, desktop);
  } finally {
    desktop.close();
  }
}

import type { Toolchain } from '../ffmpeg/toolchain.js';
import { scriptedDesktop } from './helper.js';
import { hookMacos } from './input/macos.js';
import { cannotCapture, type Device, deviceListing, type Platform, wallClock } from './platform.js';

// Cocoa counts points from the bottom left; the capture has pixels from the top left.
const script = `
ObjC.import('AppKit');
const say = (text) => $.NSFileHandle.fileHandleWithStandardOutput.writeData($(text + '\\n').dataUsingEncoding($.NSUTF8StringEncoding));
const screen = $.NSScreen.screens.objectAtIndex(0);
const pixels = (points) => Math.round(points * screen.backingScaleFactor);
const size = screen.frame.size;
say('size ' + pixels(size.width) + ' ' + pixels(size.height));
for (;;) {
  const at = $.NSEvent.mouseLocation;
  say('at ' + pixels(at.x) + ' ' + pixels(size.height - at.y));
  delay(0.016);
}`;

/** Reads what avfoundation's `-list_devices` prints. Cameras and screens share one series of numbers. */
export function parseAvFoundation(listing: string): { screens: Device[]; microphones: Device[] } {
  const [video = '', audio = ''] = listing.split(/AVFoundation audio devices:/);
  const devices = (part: string): Device[] =>
    [...part.matchAll(/^\[[^\]]+\] \[(\d+)\] (.+?)\s*$/gm)].map(([, id = '', name = '']) => ({
      id,
      name,
      isDefault: false,
    }));
  const microphones = devices(audio);
  return {
    screens: devices(video).filter(({ name }) => name.startsWith('Capture screen')),
    microphones:
      microphones.length > 0
        ? [{ id: 'default', name: 'The input chosen in System Settings', isDefault: true }, ...microphones]
        : [],
  };
}

const list = async (tools: Toolchain): Promise<ReturnType<typeof parseAvFoundation>> =>
  parseAvFoundation(await deviceListing(tools, ['-f', 'avfoundation', '-list_devices', 'true', '-i', '']));

export const macos: Platform = {
  system: 'macos',
  grabber: 'avfoundation',
  advice:
    'In System Settings, under Privacy & Security, allow your terminal Screen Recording and the Microphone, then open it again.',
  openDesktop: () => scriptedDesktop('osascript', ['-l', 'JavaScript', '-e', script]),
  hookInput: hookMacos,
  microphones: async (tools) => (await list(tools)).microphones,
  async grab({ x, y, width, height }, fps, tools) {
    const [screen] = (await list(tools)).screens;
    if (!screen) throw cannotCapture(`ffmpeg finds no screen to record. ${macos.advice}`);
    const options = [
      '-f',
      'avfoundation',
      '-capture_cursor',
      '1',
      '-pixel_format',
      'bgr0',
      '-framerate',
      fps,
      ...wallClock,
    ];
    return { input: { url: `${screen.id}:none`, options }, filters: [`crop=${width}:${height}:${x}:${y}`] };
  },
  listen: (id) => ({ url: `none:${id}`, options: ['-f', 'avfoundation'] }),
};

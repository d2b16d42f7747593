import type { Toolchain } from '../ffmpeg/toolchain.js';
import { scriptedDesktop } from './helper.js';
import { hookWindows } from './input/windows.js';
import { cannotCapture, type Desktop, type Device, deviceListing, type Platform } from './platform.js';

// Windows gives scaled positions to a process that is not DPI-aware. The script exits when this process does.
const script = `
$ErrorActionPreference = 'Stop'
Add-Type -Name Dpi -Namespace Screencast -MemberDefinition '[DllImport("user32.dll")] public static extern bool SetProcessDPIAware();'
[void][Screencast.Dpi]::SetProcessDPIAware()
Add-Type -AssemblyName System.Windows.Forms
$size = [Windows.Forms.Screen]::PrimaryScreen.Bounds
$reader = Get-Process -Id ${process.pid}
[Console]::WriteLine("size $($size.Width) $($size.Height)")
while (-not $reader.HasExited) {
  $at = [Windows.Forms.Cursor]::Position
  [Console]::WriteLine("at $($at.X) $($at.Y)")
  Start-Sleep -Milliseconds 15
}`;

/** Reads what dshow's `-list_devices` prints: under headings before ffmpeg 5, and with each device's kind since. */
export function parseDirectShow(listing: string): Device[] {
  const entries: { name: string; audio: boolean; alias?: string }[] = [];
  let section = '';
  for (const line of listing.split('\n').map((each) => each.replace(/^\[[^\]]+\]/, '').trim())) {
    section = /^DirectShow (video|audio) devices/.exec(line)?.[1] ?? section;
    const [, name, kinds = section] = /^"(.+)"(?: \(([a-z, ]+)\))?$/.exec(line) ?? [];
    if (name) entries.push({ name, audio: kinds.includes('audio') });
    const [, alias] = /^Alternative name "(.+)"$/.exec(line) ?? [];
    if (alias) Object.assign(entries.at(-1) ?? {}, { alias });
  }
  // dshow cannot take a name with a colon, or tell two of one name apart.
  const usable = (name: string): boolean =>
    !name.includes(':') && entries.filter((each) => each.audio && each.name === name).length === 1;
  return entries
    .filter(({ audio }) => audio)
    .map(({ name, alias = name }, index) => ({ id: usable(name) ? name : alias, name, isDefault: index === 0 }));
}

/** The desktop by gdigrab's account, for machines whose policy forbids the script. Screens left of or above the primary one are left out. */
async function desktopWithoutPointer(tools: Toolchain, scriptError: Error): Promise<Desktop> {
  const log = await deviceListing(tools, ['-f', 'gdigrab', '-i', 'desktop']);
  const [, width, height, x, y] = /whole desktop as (\d+)x(\d+)x\d+ at \((-?\d+),(-?\d+)\)/.exec(log) ?? [];
  if (!width) throw cannotCapture(`ffmpeg finds no screen to record. ${windows.advice}`);
  const size = { width: Number(width) + Number(x), height: Number(height) + Number(y) };
  return { ...size, pointerFault: scriptError.message.split('\n')[0]?.trim(), close: () => undefined };
}

export const windows: Platform = {
  system: 'windows',
  grabber: 'gdigrab',
  advice:
    'Record from an unlocked desktop. In Settings, under Privacy & security, let desktop apps use the microphone.',
  openDesktop: (tools) =>
    scriptedDesktop('powershell.exe', [
      '-NoProfile',
      '-NonInteractive',
      '-EncodedCommand',
      Buffer.from(script, 'utf16le').toString('base64'),
    ]).catch((error: Error) => desktopWithoutPointer(tools, error)),
  hookInput: hookWindows,
  microphones: async (tools) =>
    parseDirectShow(await deviceListing(tools, ['-list_devices', 'true', '-f', 'dshow', '-i', 'dummy'])),
  async grab({ x, y, width, height }, fps) {
    const area = ['-offset_x', `${x}`, '-offset_y', `${y}`, '-video_size', `${width}x${height}`];
    return {
      input: { url: 'desktop', options: ['-f', 'gdigrab', '-draw_mouse', '1', '-framerate', fps, ...area] },
      filters: [],
    };
  },
  listen: (id) => ({ url: `audio=${id}`, options: ['-f', 'dshow', '-audio_buffer_size', '30'] }),
};

import type { Display } from 'x11';
import { systemCode } from '../errors.js';
import type { Toolchain } from '../ffmpeg/toolchain.js';
import { hookX11 } from './input/x11.js';
import { cannotCapture, type Desktop, type Device, deviceListing, type Platform } from './platform.js';

function displayName(): string {
  const { DISPLAY, WAYLAND_DISPLAY, XDG_SESSION_TYPE } = process.env;
  if (WAYLAND_DISPLAY || XDG_SESSION_TYPE === 'wayland') {
    throw cannotCapture(
      'This is a Wayland session, where ffmpeg would record only black. Log in to an X11 session, or record with your ' +
        "desktop's own recorder and give screencast the file. If DISPLAY names a separate X server, unset WAYLAND_DISPLAY and XDG_SESSION_TYPE.",
    );
  }
  if (!DISPLAY)
    throw cannotCapture(
      'There is no display to record: DISPLAY is not set. Run this on the desktop, or set DISPLAY to its X server, such as :0.',
    );
  return DISPLAY;
}

async function connect(): Promise<Display & { shown: Display['screen'][number] }> {
  const name = displayName();
  const { createClient } = await import('x11');
  return new Promise<Awaited<ReturnType<typeof connect>>>((resolve, reject) => {
    const client = createClient({ display: name, shm: false }, (error, display) => {
      const shown = display?.screen[Number(client.screenNum) || 0];
      if (display && shown) resolve({ ...display, shown });
      else reject(error);
    });
    client.on('error', reject);
  }).catch((error: unknown) => {
    const cause = systemCode(error) ?? (error instanceof Error ? error.message.trim() : 'it has no such screen');
    throw cannotCapture(`The display ${name} cannot be opened (${cause}). ${linux.advice}`);
  });
}

async function openDesktop(): Promise<Desktop> {
  const { client, shown } = await connect();
  let timer: NodeJS.Timeout | undefined;
  return {
    width: shown.pixel_width,
    height: shown.pixel_height,
    followPointer(listener) {
      const ask = (): void =>
        client.QueryPointer(shown.root, (_, reply) => reply && listener(reply.rootX, reply.rootY));
      ask();
      timer = setInterval(ask, 16);
    },
    close() {
      clearInterval(timer);
      client.terminate();
    },
  };
}

/** Reads what `ffmpeg -sources` prints. A star marks the default. */
export function parseSources(listing: string): Device[] {
  return [...listing.matchAll(/^([* ]) (\S+) \[(.*)\](?: \([\w, ]*\))?\s*$/gm)].map(([, star, id = '', name = '']) => ({
    id,
    name,
    isDefault: star === '*',
  }));
}

async function microphones(tools: Toolchain): Promise<Device[]> {
  const [pulse = [], alsa = []] = await Promise.all(
    ['pulse', 'alsa'].map(async (kind) => parseSources(await deviceListing(tools, ['-sources', kind]))),
  );
  const cards = alsa.filter(({ id }) => /^default$|CARD=/.test(id));
  return [
    ...pulse,
    ...cards.map(({ id, name }) => ({ id: `alsa:${id}`, name, isDefault: pulse.length === 0 && id === 'default' })),
  ];
}

export const linux: Platform = {
  system: 'linux',
  grabber: 'x11grab',
  advice:
    'Check DISPLAY, and that you may use it: run as the user who is logged in there, or set XAUTHORITY to theirs.',
  openDesktop,
  hookInput: hookX11(connect),
  microphones,
  async grab({ x, y, width, height }, fps) {
    const options = ['-f', 'x11grab', '-draw_mouse', '1', '-framerate', fps, '-video_size', `${width}x${height}`];
    return { input: { url: `${displayName()}+${x},${y}`, options }, filters: [] };
  },
  listen(id) {
    if (id.startsWith('alsa:')) return { url: id.slice('alsa:'.length), options: ['-f', 'alsa'] };
    // Left alone, PulseAudio may hand over two seconds at a time.
    return { url: id, options: ['-f', 'pulse', '-fragment_size', '3840'] };
  },
};

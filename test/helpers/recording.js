import { promisify } from 'node:util';
import x11 from 'x11';
import { startDesktop } from './desktop.js';
import { at, screencast, until } from './files.js';

/** A private desktop with ways to draw on it and to record it. */
export async function startStudio(size) {
  const desktop = await startDesktop(at('desktop'), size);
  const { client, screen } = await promisify(x11.createClient)({ display: desktop.env.DISPLAY });
  const run = (args, env) => screencast(args, { env: { ...desktop.env, ...env }, timeout: 180_000 });
  return {
    desktop,
    run,
    /** A white window on the black desktop. */
    whiteWindow(x, y, width, height) {
      const id = client.AllocID();
      client.CreateWindow(id, screen[0].root, x, y, width, height, 0, 0, 0, 0, { backgroundPixel: 0xffffff });
      return { show: () => client.MapWindow(id), hide: () => client.UnmapWindow(id) };
    },
    /** Calls these as a button goes down and up on the desktop. */
    onButton(down, up) {
      const { ButtonPress, ButtonRelease } = x11.eventMask;
      client.ChangeWindowAttributes(screen[0].root, { eventMask: ButtonPress | ButtonRelease });
      client.on('event', ({ name }) => ({ ButtonPress: down, ButtonRelease: up })[name]?.());
    },
    /** Resolves once the take has begun. */
    async recording(args, env) {
      const child = run(['record', ...args], env);
      let said = '';
      child.stderr.on('data', (data) => {
        said += data;
      });
      await until(() => said.includes('Recording.') || child.exitCode !== null);
      return { child, started: Date.now() };
    },
    async stop() {
      client.terminate();
      await desktop.stop();
    },
  };
}

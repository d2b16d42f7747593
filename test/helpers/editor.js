import { readFileSync } from 'node:fs';
import { afterEach } from 'vitest';
import { edit } from '../../pipeline/index.js';
import { write } from './files.js';

/** Gives a function that writes a project and opens it in an editor. Its `change` asks as the page does. */
export function useEditor() {
  const running = [];
  afterEach(() => Promise.all(running.splice(0).map(({ close }) => close())));
  return async (name, content) => {
    const file = write(name, content);
    const server = await edit(file);
    running.push(server);
    const editor = {
      ...server,
      file,
      text: () => readFileSync(file, 'utf8'),
      async state() {
        const page = await (await fetch(server.url)).text();
        const state = JSON.parse(/id="state">(.*)<\/script>/.exec(page)[1]);
        editor.view = state.view;
        return state;
      },
      async change(change, revision = editor.view.revision) {
        const response = await fetch(`${server.url}change`, {
          method: 'POST',
          body: JSON.stringify({ change, revision }),
        });
        if (!response.ok) throw new Error(await response.text());
        const { refusal, view } = await response.json();
        editor.view = view;
        return refusal;
      },
    };
    await editor.state();
    return editor;
  };
}

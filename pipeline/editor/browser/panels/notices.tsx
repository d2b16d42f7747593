import type { JSX } from 'preact';
import { keyList, showKeys } from '../state/keys.js';
import { clearMessage } from '../state/server.js';
import { connected, message, showingKeys, view } from '../state/store.js';
import { Button, Dialog } from './controls.js';

/** What stops all editing, or else the latest message. */
export function Notices(): JSX.Element {
  const { problem, fileName } = view.value;
  const blocking = connected.value
    ? problem &&
      `${fileName} has errors, so it is left alone. Mend it in a text editor, and this page will follow.\n\n${problem}`
    : `Disconnected. Every change that was saved is in ${fileName}. Run "screencast edit" again to go on.`;
  const { text, error } = blocking ? { text: blocking, error: true } : (message.value ?? {});
  return (
    <div class="notices" role="alert">
      {text && (
        <div class={`notice ${error ? 'error' : ''}`}>
          <p>{text}</p>
          {!blocking && <Button onPress={clearMessage}>Close</Button>}
        </div>
      )}
    </div>
  );
}

export function KeyHelp(): JSX.Element | null {
  if (!showingKeys.value) return null;
  return (
    <Dialog title="Keys" onClose={showKeys}>
      <dl>
        {keyList.map(([keys, meaning]) => (
          <div key={keys}>
            <dt>
              <kbd>{keys}</kbd>
            </dt>
            <dd>{meaning}</dd>
          </div>
        ))}
      </dl>
    </Dialog>
  );
}

import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { AddableFiles } from '../../protocol.js';
import { listFiles } from '../state/server.js';
import { editable } from '../state/store.js';
import { Button, Dialog } from './controls.js';

interface PickerProps {
  kind: keyof AddableFiles;
  /** The button's text, and the dialog's title. */
  text: string;
  onPick(name: string): unknown;
}

/** A button that offers the files under the project's folder. */
export function FilePicker({ kind, text, onPick }: PickerProps): JSX.Element {
  const [names, setNames] = useState<string[]>();
  const pick = (name: string): void => {
    setNames(undefined);
    onPick(name);
  };
  return (
    <>
      <Button disabled={!editable.value} onPress={async () => setNames((await listFiles())[kind])}>
        {text}
      </Button>
      {names && (
        <Dialog title={text} onClose={() => setNames(undefined)}>
          <p class="quiet">
            {names.length > 0
              ? "From the project's folder:"
              : "There is no such file under the project's folder. Put one there first."}
          </p>
          <ul class="rows">
            {names.map((name) => (
              <li key={name}>
                <button type="button" class="row" onClick={() => pick(name)}>
                  {name}
                </button>
              </li>
            ))}
          </ul>
        </Dialog>
      )}
    </>
  );
}

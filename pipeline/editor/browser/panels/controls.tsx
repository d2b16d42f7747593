import type { ComponentChildren, JSX } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { editable } from '../state/store.js';

interface ButtonProps {
  onPress(): unknown;
  children: ComponentChildren;
  /** The name of a button that shows only a sign. */
  label?: string;
  keys?: string;
  pressed?: boolean;
  disabled?: boolean;
  kind?: 'primary';
}

export function Button({ onPress, children, label, keys, pressed, disabled, kind }: ButtonProps): JSX.Element {
  const title = [label, keys && `(${keys})`].filter(Boolean).join(' ') || undefined;
  return (
    <button
      type="button"
      class={`button ${kind ?? ''}`}
      aria-label={label}
      title={title}
      aria-pressed={pressed}
      disabled={disabled}
      onClick={() => onPress()}
    >
      {children}
    </button>
  );
}

interface FieldProps {
  label: string;
  value?: string;
  placeholder?: string;
  /** Show no label. */
  bare?: boolean;
  onSave(text: string): unknown;
}

/** A text field that saves when it is left, and then shows what the file holds. */
export function Field({ label, value = '', placeholder, bare, onSave }: FieldProps): JSX.Element {
  const [typed, setTyped] = useState<string>();
  const save = async (): Promise<void> => {
    if (typed !== undefined && typed.trim() !== value) await onSave(typed.trim());
    setTyped(undefined);
  };
  const onKeyDown = ({ key, currentTarget }: KeyboardEvent): void => {
    if (key === 'Escape') setTyped(undefined);
    if (key === 'Enter') (currentTarget as HTMLElement).blur();
  };
  return (
    <label class="field">
      <span class={bare ? 'unseen' : ''}>{label}</span>
      <input
        value={typed ?? value}
        placeholder={placeholder}
        disabled={!editable.value}
        onInput={({ currentTarget }) => setTyped(currentTarget.value)}
        onBlur={save}
        onKeyDown={onKeyDown}
      />
    </label>
  );
}

export function Dialog({
  title,
  onClose,
  children,
}: {
  title: string;
  onClose(): void;
  children: ComponentChildren;
}): JSX.Element {
  const dialog = useRef<HTMLDialogElement>(null);
  useLayoutEffect(() => dialog.current?.showModal(), []);
  return (
    <dialog ref={dialog} aria-label={title} onClose={onClose}>
      <div class="heading">
        <h2>{title}</h2>
        <Button onPress={() => dialog.current?.close()}>Close</Button>
      </div>
      {children}
    </dialog>
  );
}

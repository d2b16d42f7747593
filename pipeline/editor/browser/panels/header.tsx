import { computed, effect } from '@preact/signals';
import type { JSX } from 'preact';
import { useEffect } from 'preact/hooks';
import { showKeys } from '../state/keys.js';
import { post, say, send } from '../state/server.js';
import { editable, project, status, unsaved, view } from '../state/store.js';
import { Button } from './controls.js';

function BuildControls(): JSX.Element {
  const { build } = status.value;
  if (build?.state === 'running')
    return (
      <>
        <progress aria-label="Build" value={build.fraction} />
        <Button onPress={() => post('cancel')}>Cancel</Button>
      </>
    );
  const outdated = build?.revision !== view.value.revision;
  const notes = build?.messages ?? [];
  return (
    <>
      <span class="result" role="status">
        {build?.state === 'cancelled' && 'Build cancelled.'}
        {build?.state === 'failed' && 'The build failed.'}
        {build?.state === 'done' && (outdated ? 'Built before your last edit:' : 'Built:')}
        {build?.links.map(({ name, url }) => (
          <a key={url} href={url} target="_blank" rel="noreferrer">
            {name}
          </a>
        ))}
      </span>
      {notes.length > 0 && (
        <Button onPress={() => say(notes.join('\n'), build?.state === 'failed')}>
          {notes.length === 1 ? '1 note' : `${notes.length} notes`}
        </Button>
      )}
      <Button kind="primary" disabled={!editable.value} onPress={() => post('build')}>
        Build
      </Button>
    </>
  );
}

const buildFailure = computed(() =>
  status.value.build?.state === 'failed' ? status.value.build.messages.join('\n') : undefined,
);
effect(() => {
  if (buildFailure.value) say(buildFailure.value, true);
});

export function Header(): JSX.Element {
  const { fileName, canUndo, canRedo } = view.value;
  const title = project.value?.title || fileName;
  useEffect(() => {
    document.title = `${title} – screencast edit`;
  }, [title]);
  return (
    <header class="bar">
      <h1>{title}</h1>
      <span class="quiet saved">{editable.value && (unsaved.value > 0 ? 'Saving…' : `Saved in ${fileName}`)}</span>
      <Button keys="Ctrl+Z" disabled={!canUndo || !editable.value} onPress={() => send({ kind: 'undo' })}>
        Undo
      </Button>
      <Button keys="Ctrl+Shift+Z" disabled={!canRedo || !editable.value} onPress={() => send({ kind: 'redo' })}>
        Redo
      </Button>
      <Button keys="?" onPress={showKeys}>
        Keys
      </Button>
      <BuildControls />
    </header>
  );
}

import type { JSX } from 'preact';
import { boxAdvice, formatBox, readBox } from '../../../model/geometry/box.js';
import { parseTime, timeAdvice } from '../../../model/timeline/time.js';
import { frameAt } from '../../../model/timeline/timeline.js';
import type { ClipView, Mark, SettingKey } from '../../protocol.js';
import { changeMark, deleteSelection, keepPause, markNames, setKey } from '../state/actions.js';
import { say } from '../state/server.js';
import {
  clip,
  clipIndex,
  editable,
  secondsOf,
  selectedFinding,
  selectedIdle,
  selectedMark,
  timeline,
  timeOf,
} from '../state/store.js';
import { Button, Field } from './controls.js';
import { FindingFields } from './secrets.js';

function saveEdge(mark: Mark, edge: 'from' | 'to', text: string): unknown {
  const seconds = text === 'end' ? secondsOf(clip.value.length) : parseTime(text);
  return seconds === undefined
    ? say(timeAdvice, true)
    : changeMark(mark, { [edge]: frameAt(seconds, timeline.value.rate) });
}

function saveBox(mark: Mark, text: string): unknown {
  const box = readBox(text);
  return box ? changeMark(mark, { box }) : say(boxAdvice, true);
}

function saveSpeed(mark: Mark, text: string): unknown {
  const speed = Number.parseFloat(text.replace(',', '.'));
  return speed > 0 ? changeMark(mark, { speed }) : say('Give a factor, such as 2 or 1.5.', true);
}

function MarkFields({ mark }: { mark: Mark }): JSX.Element {
  return (
    <>
      <h2>{markNames[mark.list]}</h2>
      <Field label="From" value={timeOf(mark.from)} onSave={(text) => saveEdge(mark, 'from', text)} />
      <Field label="To" value={timeOf(mark.to)} onSave={(text) => saveEdge(mark, 'to', text)} />
      {mark.box && <Field label="Box" value={formatBox(mark.box)} onSave={(text) => saveBox(mark, text)} />}
      {mark.speed && <Field label="Factor" value={`${mark.speed}`} onSave={(text) => saveSpeed(mark, text)} />}
      <Button keys="Delete" disabled={!editable.value} onPress={deleteSelection}>
        {mark.list === 'cut' ? 'Restore' : 'Remove'}
      </Button>
    </>
  );
}

type ClipField = [key: SettingKey, label: string, placeholder: string];

const takeFields: ClipField[] = [
  ['from', 'From', 'the start'],
  ['to', 'To', 'the end'],
  ['crop', 'Crop', 'X,Y,WxH'],
];

const clipFields: Record<ClipView['kind'], ClipField[]> = {
  file: takeFields,
  terminal: takeFields,
  browser: takeFields,
  card: [
    ['card', 'Title', ''],
    ['subtitle', 'Subtitle', ''],
    ['duration', 'Seconds', '3'],
  ],
  image: [
    ['duration', 'Seconds', '3'],
    ['crop', 'Crop', 'X,Y,WxH'],
  ],
};

function Details(): JSX.Element {
  const [mark, idle, { kind, settings }] = [selectedMark.value, selectedIdle.value, clip.value];
  if (mark) return <MarkFields key={mark.list + mark.index} mark={mark} />;
  if (selectedFinding.value) return <FindingFields finding={selectedFinding.value} />;
  if (idle)
    return (
      <>
        <h2>Pause</h2>
        <p class="quiet">
          {timeOf(idle.from)} to {timeOf(idle.to)} is silent and still, so it is shortened.
        </p>
        <Button disabled={!editable.value} onPress={() => keepPause(idle)}>
          Keep it
        </Button>
      </>
    );
  // A recording ends either at a time or after a length.
  const fields = clipFields[kind].map((field): typeof field =>
    field[0] === 'to' && settings.duration ? ['duration', 'Length', ''] : field,
  );
  return (
    <>
      <h2>This clip</h2>
      {fields.map(([key, label, placeholder]) => (
        <Field
          key={clipIndex.value + key}
          label={label}
          value={settings[key]}
          placeholder={placeholder}
          onSave={(text) => setKey(key, text)}
        />
      ))}
    </>
  );
}

/** The fields of what is selected, or else of the clip. */
export const Inspector = (): JSX.Element => (
  <div class="inspector">
    <Details />
  </div>
);

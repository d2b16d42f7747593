import type { ClipSpec, VoiceSpec } from '../../model/index.js';
import { clipKey, defineEdit, type EditFiles, findEdits, placeName } from '../kind.js';
import { type Pronouncer, pronouncer } from './sentences.js';
import { pronounceField, voiceField, type WrittenVoice } from './spelling.js';

interface VoiceSettings extends Partial<VoiceSpec> {
  pronounce?: Record<string, string>;
}

declare module '../../model/edit.js' {
  interface Edits {
    voice: VoiceSettings;
  }
}

export const usualVoice = 'en_US-john-medium';

/** A language and region, a name and a quality. Whatever else is written is a path. */
const catalogueName = /^([a-z]{2,3})[_-]([a-z]{2})-([\p{L}\d_]+)-(x_low|low|medium|high)$/iu;

async function modelOf(name: string, locate: EditFiles['locate']): Promise<VoiceSpec['model']> {
  const [, language, region = '', own = '', quality = ''] = catalogueName.exec(name.trim().normalize('NFC')) ?? [];
  if (!language) return { path: await locate(name) };
  return { name: `${language.toLowerCase()}_${region.toUpperCase()}-${own}-${quality.toLowerCase()}` };
}

export async function readVoice(
  { voice: { name, ...manner } = {}, pronounce }: { voice?: WrittenVoice; pronounce?: Record<string, string> },
  { locate }: Pick<EditFiles, 'locate'>,
): Promise<VoiceSettings[]> {
  return [{ ...manner, model: name === undefined ? undefined : await modelOf(name, locate), pronounce }];
}

/** How `say` is spoken. A clip has its own settings first, and then its project's. */
export const voice = defineEdit('voice', {
  keys: {
    voice: clipKey(voiceField, '--voice <name|path>', `the Piper voice that speaks (default: ${usualVoice})`),
    pronounce: clipKey(pronounceField, '--pronounce <word=sound>', 'how the voice says a word', 'adds'),
  },
  onStills: true,
  read: readVoice,
  check: null,
  time: null,
  video: null,
  audio: null,
  protects: null,
  lane: null,
});

export function voiceOf(spec: ClipSpec): VoiceSpec {
  const all = findEdits(spec, 'voice');
  const naming = all.findIndex(({ model }) => model);
  // A speaker belongs to the voice that it is written with.
  const speaking = all.slice(0, naming < 0 ? undefined : naming + 1).find(({ speaker }) => speaker !== undefined);
  const written = speaking ?? all[naming];
  return {
    model: all[naming]?.model ?? { name: usualVoice },
    speaker: speaking?.speaker,
    speed: all.find(({ speed }) => speed)?.speed,
    place: written && (written.place ?? placeName(spec, ['voice'])),
  };
}

export const pronouncerOf = (spec: ClipSpec): Pronouncer =>
  pronouncer(
    Object.fromEntries(
      findEdits(spec, 'voice')
        .toReversed()
        .flatMap(({ pronounce = {} }) => Object.entries(pronounce)),
    ),
  );

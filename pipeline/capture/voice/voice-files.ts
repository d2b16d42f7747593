import { readdir, readFile } from 'node:fs/promises';
import path from 'node:path';
import { quote, suggest } from '../../../fields/index.js';
import { badInput } from '../../../media/errors.js';
import { displayPath, fileRevision, hashFile, memoize, readableFile, statIfThere } from '../../../media/files/index.js';
import { catalogueVoice } from '../../../media/speech/piper/catalogue.js';
import { configSchema, phonemeTypes, type VoiceConfig } from '../../../media/speech/piper/config.js';
import { usualVoice } from '../../edits/index.js';
import type { VoiceSpec } from '../../model/index.js';
import { type Session, sessionModel } from '../../runtime/index.js';

type Files = [config: string, model: string];

async function modelIn(folder: string): Promise<string> {
  const [name, another] = (await readdir(folder)).filter((each) => /^[^.].*\.onnx$/i.test(each));
  if (!name) throw badInput(`${displayPath(folder)} holds no .onnx file. Put a Piper voice and its .onnx.json there.`);
  if (another) throw badInput(`${displayPath(folder)} holds several voices. Name the .onnx file of one.`);
  return path.join(folder, name);
}

async function localFiles(given: string): Promise<Files> {
  const found = await statIfThere(given);
  if (!found)
    throw badInput(
      `${displayPath(given)} is neither a voice's name nor a file. Write a name such as ${usualVoice}, or the path of a folder or an .onnx file.`,
    );
  const model = found.isDirectory() ? await modelIn(given) : given.replace(/(?<=\.onnx)\.json$/i, '');
  for (const config of [`${model}.json`, model.replace(/\.onnx$/i, '.json'), path.join(model, '../config.json')])
    if (config !== model && (await statIfThere(config))) return [config, model];
  throw badInput(
    `${displayPath(model)} has no ${path.basename(model)}.json beside it. A Piper voice needs both files.`,
  );
}

/** Equal for voices that sound alike. A name needs none of its files for that. */
export async function voiceIdentity({ model }: VoiceSpec, { signal }: Session): Promise<string[]> {
  if ('name' in model) return [model.name];
  const hashOf = async (file: string): Promise<string> =>
    memoize(['voice file', file, fileRevision(await readableFile(file))], () => hashFile(file, signal));
  return Promise.all((await localFiles(model.path)).map(hashOf));
}

async function fetchedFiles(name: string, session: Session): Promise<Files> {
  const voice = catalogueVoice(name);
  const folder = await sessionModel(session, voice);
  return [path.join(folder, voice.files[0]), path.join(folder, voice.files[1])];
}

async function readConfig(file: string): Promise<VoiceConfig> {
  const text = (await readFile(file, 'utf8')).trim();
  const config = await Promise.resolve()
    .then(() => configSchema.parse(JSON.parse(text)))
    .catch(() =>
      Promise.reject(badInput(`${displayPath(file)} is not the config of a Piper voice. Download it again.`)),
    );
  if (!phonemeTypes.includes(config.phoneme_type))
    throw badInput(
      `The voice reads ${quote(config.phoneme_type)}, which we cannot make from text. Choose another voice.`,
    );
  return config;
}

export function speakerId({ speaker }: VoiceSpec, config: VoiceConfig): number {
  if (speaker === undefined) return config.default_speaker_id;
  const [named, count] = [Object.entries(config.speaker_id_map ?? {}), config.num_speakers];
  const [, id] = named.find(([name]) => name.toLowerCase() === speaker.toLowerCase()) ?? [];
  if (id !== undefined) return id;
  if (/^\d+$/.test(speaker) && Number(speaker) < count) return Number(speaker);
  if (count < 2) throw badInput('The voice has only one speaker. Remove "speaker".');
  const names = named.map(([name]) => name);
  const advice = names.length > 0 && names.length <= 20 ? `${suggest(speaker, names)} ` : '';
  throw badInput(
    `The voice has no speaker ${quote(speaker)}. ${advice}A number from 0 to ${count - 1} also names one.`,
  );
}

/** Finds a voice's model and reads its config. A voice of the catalogue is downloaded if it is missing. */
export async function locateVoice(
  { model }: VoiceSpec,
  session: Session,
): Promise<{ file: string; config: VoiceConfig }> {
  const [configFile, file] = await ('name' in model ? fetchedFiles(model.name, session) : localFiles(model.path));
  return { file, config: await readConfig(configFile) };
}

import type { Command } from 'commander';
import type { TranscribeOptions } from '../../pipeline/index.js';
import { examples, perform } from '../define.js';
import { editFlags, speechFlags } from '../flags.js';
import { displayPath } from '../format.js';

export function addTranscribe(program: Command): void {
  const command = program
    .command('transcribe <recording>')
    .description('write what is said in a video or a sound file, on this machine')
    .option('-o, --output <file>', 'a .srt, .vtt, .txt or .json (default: an SRT beside the recording)')
    .option('--force', 'replace the file if it exists');
  examples(editFlags(speechFlags(command, 'Speech:'), ['audioTracks']), [
    'screencast transcribe take.mov --term kubectl --term PostgreSQL',
    'screencast transcribe talk.wav -o talk.txt --model small --language de',
  ]);
  perform(command, async ({ library, run }, recording: string, flags: TranscribeOptions) => {
    const data = await library.transcribe(recording, { ...flags, ...run });
    const { file, words, language } = data;
    const count = `${words.length} ${words.length === 1 ? 'word' : 'words'}`;
    return { data, text: [`Wrote ${displayPath(file)}`, count, language].filter(Boolean).join('  ') };
  });
}

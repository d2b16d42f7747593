/** A voice of Piper's catalogue on Hugging Face, such as en_US-john-medium. Its files are its config and its model. */
export function catalogueVoice(name: string): {
  name: string;
  repo: string;
  revision: string;
  files: [string, string];
} {
  const [locale = '', ...rest] = name.split('-');
  const model = `${[locale.split('_')[0], locale, ...rest, name].join('/')}.onnx`;
  return { name, repo: 'rhasspy/piper-voices', revision: 'main', files: [`${model}.json`, model] };
}

import type { Command } from 'commander';
import type { CacheInfo } from '../../pipeline/index.js';
import { examples, perform } from '../define.js';
import { size, table } from '../format.js';

function modelLines(lead: string, { models, modelsFolder }: CacheInfo): string[] {
  if (models.length === 0) return [];
  const rows = models.map(({ name, bytes, complete }) => [name, size(bytes), complete ? '' : 'unfinished']);
  return [`${lead} ${modelsFolder}:`, table(rows, '  ')];
}

export function addCache(program: Command): void {
  const cache = program.command('cache').description('look at or empty the cache that makes rebuilds quick');
  examples(cache, ['screencast cache info', 'screencast cache clear', 'screencast cache clear --models']);

  const info = cache.command('info').description('show where it is and how full, and the downloaded models');
  perform(info, async ({ library }) => {
    const data = await library.cacheInfo();
    const held = `${data.folder}: ${data.files} files, ${size(data.bytes)} of at most ${size(data.limit)}`;
    return { data, text: [held, ...modelLines('Models in', data)].join('\n') };
  });

  const clear = cache
    .command('clear')
    .description('empty it')
    .option('--models', 'also remove the speech models and voices that screencast downloaded');
  perform(clear, async ({ library }, { models }: { models?: boolean }) => {
    const data = await library.clearCache({ models });
    const lead = models ? 'Removed these models from' : 'Kept these models, which --models removes, in';
    return { data, text: [`Removed ${size(data.bytes)} from ${data.folder}`, ...modelLines(lead, data)].join('\n') };
  });
}

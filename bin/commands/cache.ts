import type { Command } from 'commander';
import { examples, perform } from '../define.js';
import { size } from '../format.js';

export function addCache(program: Command): void {
  const cache = program.command('cache').description('look at or empty the cache that makes rebuilds quick');
  examples(cache, ['screencast cache info', 'screencast cache clear']);

  perform(cache.command('info').description('show where it is and how full'), async ({ library }) => {
    const data = await library.cacheInfo();
    return { data, text: `${data.folder}: ${data.files} files, ${size(data.bytes)} of at most ${size(data.limit)}` };
  });
  perform(cache.command('clear').description('empty it'), async ({ library }) => {
    const data = await library.clearCache();
    return { data, text: `Removed ${size(data.bytes)} from ${data.folder}` };
  });
}

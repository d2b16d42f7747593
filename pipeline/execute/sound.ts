import { runFfmpeg } from '../../media/ffmpeg/run.js';
import { audioCommand, uneditedAudio, uneditedAudioCommand } from '../plan/commands.js';
import type { AudioCopy, AudioPlan } from '../plan/plan.js';
import type { TaskGroup } from '../runtime/task-group.js';
import { feedAudio } from './feed-audio.js';
import { encodeLevelled } from './loudness.js';

export function makeAudio(tasks: TaskGroup, plan: AudioPlan | AudioCopy, seconds: number): Promise<void> {
  if ('copy' in plan) {
    return tasks.file(plan.key, async () => {
      await runFfmpeg(tasks.resources.tools, audioCommand(plan), tasks.ffmpegOptions);
    });
  }
  return tasks.cachedFile(plan.key, async () => {
    const task = tasks.resources.meter.task(plan.cost);
    const onTime = (time: number): void => task.update(time / seconds);
    const read = uneditedAudio(plan);
    if (read)
      await runFfmpeg(tasks.resources.tools, uneditedAudioCommand(read, plan), { ...tasks.ffmpegOptions, onTime });
    else if (plan.loudness === undefined) await feedAudio(tasks, plan, audioCommand(plan), { onTime });
    else await encodeLevelled(tasks, plan, plan.loudness, onTime);
    task.update(1);
  });
}

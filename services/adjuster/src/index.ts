import { runTasks, type Deployment, type Running } from '@exdate/runtime';
import { AdjusterTask } from './adjuster-task.ts';

export { AdjusterTask, type AdjusterOptions } from './adjuster-task.ts';
export { Diverged } from './restore.ts';

export function runAdjuster(deployment: Deployment, running: Running): Promise<void> {
  const tasks = new Map<number, AdjusterTask>();
  const isQuiet = (): boolean => ![...tasks.values()].some(({ isWorking }) => isWorking);

  return runTasks(deployment, 'adjuster', running, async (partition, signal) => {
    const task = await AdjusterTask.start(deployment, partition, {
      monitor: running.monitor,
      signal,
      checkpoints: { isQuiet },
    });
    tasks.set(partition, task);
    return {
      step: (waitMs) => task.step(waitMs),
      close: () => task.close().finally(() => tasks.delete(partition)),
    };
  });
}

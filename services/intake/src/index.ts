import { runTasks, type Deployment, type Running } from '@exdate/runtime';
import { IntakeTask } from './intake-task.ts';

export { IntakeTask, type IntakeOptions } from './intake-task.ts';
export { journalDirectly } from './journal-directly.ts';

export function runIntake(deployment: Deployment, running: Running): Promise<void> {
  return runTasks(deployment, 'intake', running, (partition) =>
    IntakeTask.start(deployment, partition, running),
  );
}

import type { Topic } from '@exdate/messages';
import type { Deployment, Service } from './deployment.ts';
import type { Monitor } from './monitor.ts';

/** One partition's work, a transaction at a time. After a failure it is closed and never used again. */
export interface Task {
  /** Commits one batch, waiting up to `waitMs` for it. False when there was nothing to do. */
  step(waitMs: number): Promise<boolean>;
  close(): Promise<void>;
}

export interface Running {
  readonly monitor: Monitor;
  /** Aborting it stops the service after the transaction in hand. */
  readonly signal: AbortSignal;
}

/** Bounds how long a stop goes unnoticed. */
const WAIT_MS = 250;

/** Runs a task for each partition that this process is given, until the signal aborts. */
export function runTasks(
  deployment: Deployment,
  service: Service,
  { monitor, signal }: Running,
  start: (partition: number, signal: AbortSignal) => Promise<Task>,
): Promise<void> {
  const topic: Topic = service === 'intake' ? 'in.open-positions' : 'journal';
  return deployment.log.share({
    group: deployment.group(service),
    topic: deployment.name(topic),
    signal,
    async work(partition, owned) {
      const started = monitor.busyWith(`the ${service} is taking over partition ${partition}`);
      let task: Task | undefined;
      try {
        task = await start(partition, owned).finally(started);
        monitor.log('info', 'Partition ready', { service, partition });
        while (!owned.aborted) await task.step(WAIT_MS);
        monitor.log('info', 'Partition released', { service, partition });
      } catch (error) {
        if (owned.aborted && error === owned.reason) return;
        monitor.log('warn', 'Partition dropped with its state', { service, partition, cause: String(error) });
        throw error;
      } finally {
        await task?.close();
      }
    },
  });
}

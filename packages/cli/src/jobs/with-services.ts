import { runAdjuster } from '@exdate/adjuster';
import { runIntake } from '@exdate/intake';
import { SILENT, type Deployment } from '@exdate/runtime';
import { caughtUp } from './until-idle.ts';

/** Runs intake and the adjuster while a job lasts. Where another process runs the services already, these stand by. */
export async function withServices<Result>(
  deployment: Deployment,
  job: (catchUp: () => Promise<void>) => Promise<Result>,
): Promise<Result> {
  const done = new AbortController();
  const { signal } = done;
  const catchUp = async (): Promise<void> => {
    await caughtUp(deployment, ['intake', 'adjuster'], () => false, signal);
    signal.throwIfAborted();
  };
  const work = job(catchUp);
  const parts = [
    runIntake(deployment, { monitor: SILENT, signal }),
    runAdjuster(deployment, { monitor: SILENT, signal }),
    work,
  ];
  const outcomes = await Promise.allSettled(parts.map((part) => part.finally(() => done.abort())));
  for (const outcome of outcomes) if (outcome.status === 'rejected') throw outcome.reason;
  return work;
}

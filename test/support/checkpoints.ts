import { AdjusterTask } from '@exdate/adjuster';
import { IntakeTask } from '@exdate/intake';
import { publish } from '@exdate/runtime';
import { onChangedLog } from '../simulation/harness/wrapped-log.ts';
import { drain } from './site.ts';

/** As `settle`, with a checkpoint at every seal. */
export async function settleWithCheckpoints(deployment, ...facts) {
  await publish(deployment, [facts.flat()]);
  await drain(deployment, IntakeTask);
  await drain(deployment, AdjusterTask, { checkpoints: { after: 0 } });
}

/** The same deployment, and how many records of each topic have been read through it. */
export function counting(deployment) {
  const read = {};
  const counted = onChangedLog(deployment, {
    async read(cursors, waitMs) {
      const pages = await deployment.log.read(cursors, waitMs);
      for (const [at, { records }] of pages.entries()) {
        const topic = cursors[at].topic.slice(deployment.prefix.length + 1);
        read[topic] = (read[topic] ?? 0) + records.length;
      }
      return pages;
    },
  });
  return { counted, read };
}

import { AdjusterTask } from '@exdate/adjuster';
import { IntakeTask } from '@exdate/intake';
import { Deployment, publish } from '@exdate/runtime';
import { wrapLog } from '../simulation/harness/wrapped-log.ts';
import { drain } from './site.ts';

/** As `settle`, with a checkpoint at every seal. */
export async function settleWithCheckpoints(deployment, ...facts) {
  await publish(deployment, [facts.flat()]);
  await drain(deployment, IntakeTask);
  await drain(deployment, AdjusterTask, { checkpoints: { after: 0 } });
}

/** A partition's checkpoints as they are stored. */
export async function blobsOf(deployment, partition = 0) {
  const blobs = [];
  for (const [name, label] of await deployment.checkpoints.labels(partition)) {
    const parts = [];
    for await (const part of deployment.checkpoints.read(partition, name)) parts.push(part);
    blobs.push({ name, label, parts });
  }
  return blobs;
}

export async function putBlobs(deployment, blobs, partition = 0) {
  for (const blob of blobs) await deployment.checkpoints.write(partition, blob, 'a test');
}

/** The same deployment, on a log with these methods changed. */
export function onChangedLog({ log, prefix, layout, schemas }, changes) {
  return new Deployment(wrapLog(log, changes), prefix, layout, schemas);
}

/** The same deployment, for a reader that finds no checkpoints. */
export function withoutCheckpoints(deployment) {
  return onChangedLog(deployment, { blobs: () => ({ labels: async () => new Map() }) });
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

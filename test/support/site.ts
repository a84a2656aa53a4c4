import { AdjusterTask } from '@exdate/adjuster';
import { publishedView, readResults } from '@exdate/history';
import { IntakeTask } from '@exdate/intake';
import { openEmbeddedLog } from '@exdate/log';
import { flatten } from '@exdate/messages';
import { publish, setUp } from '@exdate/runtime';
import { onTestFinished } from 'vitest';
import { scratch } from './command.ts';

export function embeddedLog(folder = scratch()) {
  const log = openEmbeddedLog(folder, { create: true });
  onTestFinished(() => log.close());
  return log;
}

export function embeddedDeployment(partitions = 2, folder) {
  return setUp(embeddedLog(folder), 'exdate', { partitions });
}

/** Starts a service afresh on every partition, and runs it until it has nothing to do. */
export async function drain(deployment, service, options) {
  const tasks = await Promise.all(
    deployment.partitions.map((partition) => service.start(deployment, partition, options)),
  );
  for (let busy = true; busy;) busy = (await Promise.all(tasks.map((task) => task.step(0)))).includes(true);
  await Promise.all(tasks.map((task) => task.close()));
}

/** Sends facts, and has the intake and the adjuster deal with them. */
export async function settle(deployment, ...facts) {
  await publish(deployment, [facts.flat()]);
  await drain(deployment, IntakeTask);
  await drain(deployment, AdjusterTask);
}

/** Every committed record of a result topic. */
export async function recordsOn(deployment, topic) {
  const all = [];
  for (const partition of deployment.partitions) {
    for await (const records of readResults(deployment, topic, partition))
      for (const each of records) all.push(each.entry === 'tombstone' ? each : flatten(each));
  }
  return all;
}

export async function standingIn(view, topic) {
  return [...(await view(topic))].map(({ id, own, shared }) => ({ id, ...own, ...shared }));
}

export function standingOn(deployment, topic) {
  return standingIn(publishedView(deployment), topic);
}

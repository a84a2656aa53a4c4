import { randomUUID } from 'node:crypto';
import { LogUnavailable, type Log } from '@exdate/log';
import { CATALOGUE, SchemaSet, type Topic } from '@exdate/messages';
import { Deployment, layoutOf, subjectOf } from './deployment.ts';

export const DEFAULT_PARTITIONS = 4;

export interface SetupOptions {
  /** By default what the deployment has already, or else `DEFAULT_PARTITIONS`. */
  readonly partitions?: number;
  /** Fills a new deployment before any service can start on it. */
  readonly fill?: (deployment: Deployment) => Promise<void>;
}

/** Creates the topics and registers the schemas. Safe to repeat, and needed again after an upgrade. */
export async function setUp(log: Log, prefix: string, options: SetupOptions = {}): Promise<Deployment> {
  const ids = new Map<Topic, number>();
  for (const { topic, schema } of CATALOGUE)
    ids.set(topic, await log.schemas.register(subjectOf(prefix, topic), JSON.stringify(schema)));
  const schemas = new SchemaSet(log.schemas, ids);

  const known = await layoutOf(log, prefix, schemas);
  const fixed = known?.partitions ?? (await log.partitionCount(`${prefix}.journal`));
  const partitions = options.partitions ?? fixed ?? DEFAULT_PARTITIONS;
  if (fixed !== undefined && partitions !== fixed) {
    throw new LogUnavailable(
      `The journal of "${prefix}" has ${fixed} partitions, and that cannot change to ${partitions}.`,
    );
  }
  if (known && options.fill)
    throw new LogUnavailable(
      `The prefix "${prefix}" is set up already. Restore into an empty cluster, or under a new prefix.`,
    );
  await log.createTopics(
    CATALOGUE.map((entry) => ({
      name: `${prefix}.${entry.topic}`,
      partitions: entry.partitions(partitions),
      retention: entry.retention,
    })),
  );

  if (!known) {
    const deployment = new Deployment(log, prefix, { id: randomUUID(), partitions }, schemas);
    const hasFacts = (await deployment.ends('journal', 'written')).some((end) => end > 0);
    if (hasFacts && !(await layoutOf(log, prefix, schemas))) {
      throw new LogUnavailable(
        `"${prefix}" holds a restore that did not finish. Delete its topics, or use a new prefix.`,
      );
    }
    await options.fill?.(deployment);
    // Last, because its presence is what lets the services start. If two setups race, the first record counts.
    const writer = await log.claim(`${prefix}.setup.${deployment.layout.id}`);
    try {
      writer.append(deployment.name('layout'), 0, 'layout', schemas.encode('layout', deployment.layout));
      await writer.commit();
    } finally {
      await writer.close();
    }
  }
  return Deployment.open(log, prefix, 'write');
}

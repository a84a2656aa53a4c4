import { randomUUID } from 'node:crypto';
import { blobTopic, LogUnavailable, type Log } from '@exdate/log';
import { CATALOGUE } from '@exdate/messages';
import { checkpointTopic, Deployment } from './deployment.ts';
import { earlierSchemas, editionNumbered, NEWEST } from './editions.ts';
import { appendNotes, readLayoutTopic } from './layout-topic.ts';
import { notedIds, type Note, type SchemaNote } from './notes.ts';
import { layoutLost, refuseFaults } from './refusals.ts';
import { registerAgain } from './registry-check.ts';
import { registeredSchemas, schemaNotes, schemaSetOf, subjectOf } from './stored-schemas.ts';
import { ALL_TOPICS, currentIds, lostTopics, replacementFindings } from './topic-identity.ts';

export const DEFAULT_PARTITIONS = 4;

export interface SetupOptions {
  /** By default what the deployment has already, or else `DEFAULT_PARTITIONS`. */
  readonly partitions?: number;
  /** The edition that a new deployment starts on. By default the newest; a restore needs its archive's. */
  readonly firstEdition?: number;
  /** Fills a new deployment before any service can start on it. */
  readonly fill?: (deployment: Deployment) => Promise<void>;
}

/** Creates the topics and registers the schemas. Safe to repeat, and needed again with a new release. */
export async function setUp(log: Log, prefix: string, options: SetupOptions = {}): Promise<Deployment> {
  const { firstEdition = NEWEST } = options;
  // Before anything is registered, since the registry would refuse for a reason that tells less.
  const stored = await readLayoutTopic(log, prefix);
  const known = stored?.layout;
  if (known) editionNumbered(known.first_edition);
  if (known && options.fill)
    throw new LogUnavailable(
      `The prefix "${prefix}" is set up already. Restore into an empty cluster, or under a new prefix.`,
    );
  if (stored && log.admin) {
    // Making one of Exdate's own topics again would pass off an empty one for it.
    refuseFaults(replacementFindings(prefix, await lostTopics(log, prefix, stored)));
    await registerAgain(log, prefix, stored);
  }
  // Oldest first, since a registry takes a schema only if it can read those before it.
  for (const { topic, schema } of [...earlierSchemas(firstEdition), ...CATALOGUE])
    await log.schemas.register(subjectOf(prefix, topic), JSON.stringify(schema));
  const registered = await registeredSchemas(log, prefix);
  const schemas = schemaSetOf(log, registered);

  const fixed = known?.partitions ?? (await log.partitionCount(`${prefix}.journal`));
  const partitions = options.partitions ?? fixed ?? DEFAULT_PARTITIONS;
  if (fixed !== undefined && partitions !== fixed) {
    throw new LogUnavailable(
      `The journal of "${prefix}" has ${fixed} partitions, and that cannot change to ${partitions}.`,
    );
  }
  await log.createTopics([
    ...CATALOGUE.map((entry) => ({
      name: `${prefix}.${entry.topic}`,
      partitions: entry.partitions(partitions),
      retention: entry.retention,
    })),
    blobTopic(checkpointTopic(prefix), partitions),
  ]);

  const notes = await newNotes(log, prefix, stored?.notes ?? [], registered);
  const layout = known ?? { id: randomUUID(), partitions, first_edition: firstEdition };
  if (!known) {
    const deployment = new Deployment(log, prefix, layout, schemas);
    const hasFacts = (await deployment.ends('journal', 'written')).some((end) => end > 0);
    if (hasFacts && !(await readLayoutTopic(log, prefix))) throw layoutLost(prefix);
    await options.fill?.(deployment);
  }
  if (!known || notes.length > 0) {
    // Last, because their presence is what lets the services start.
    const writer = await log.claim(`${prefix}.setup.${randomUUID()}`);
    try {
      if (!known) writer.append(`${prefix}.layout`, 0, 'layout', schemas.encode('layout', layout));
      appendNotes(writer, prefix, notes);
      await writer.commit();
    } finally {
      await writer.close();
    }
  }
  return Deployment.open(log, prefix, 'write');
}

/** An embedded log needs none: its schemas are in the same file, and nobody replaces its topics. */
async function newNotes(
  log: Log,
  prefix: string,
  notes: readonly Note[],
  registered: readonly SchemaNote[],
): Promise<Note[]> {
  if (!log.admin) return [];
  const all = [...schemaNotes(notes), ...registered];
  const isFirst = (note: SchemaNote): boolean =>
    note === all.find(({ topic, id }) => topic === note.topic && id === note.id);
  const ids = [...(await currentIds(log, prefix, ALL_TOPICS))].filter(
    ([topic]) => !notedIds(notes).has(topic),
  );
  return [...registered.filter(isFirst), ...ids.map(([topic, id]): Note => ({ kind: 'topic', topic, id }))];
}

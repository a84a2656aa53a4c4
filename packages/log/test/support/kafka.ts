import { Kafka, logLevel } from 'kafkajs';
import { onTestFinished } from 'vitest';
import { type TestCluster, uniquePrefix } from '../../../../test/support/cluster.ts';
import { type KafkaSettings, type Log, openKafkaLog } from '../../src/index.ts';

export function settingsFor(
  { brokers, registry }: TestCluster,
  more: Partial<KafkaSettings> = {},
): KafkaSettings {
  return { brokers, registry, progressTopic: `${uniquePrefix()}.progress`, ...more };
}

export async function openForTest(settings: KafkaSettings): Promise<Log> {
  const log = await openKafkaLog(settings);
  onTestFinished(() => log.close());
  return log;
}

/** A log with one new topic. */
export async function logWithTopic(cluster: TestCluster, more: Partial<KafkaSettings> = {}, partitions = 1) {
  const settings = settingsFor(cluster, more);
  const log = await openForTest(settings);
  const topic = uniquePrefix();
  await log.createTopics([{ name: topic, partitions, retention: 'forever' }]);
  return { log, topic, settings };
}

/** kafkajs as it comes. */
export function stockClient({ brokers }: Pick<TestCluster, 'brokers'>): Kafka {
  return new Kafka({ brokers, logLevel: logLevel.NOTHING, connectionTimeout: 10_000 });
}

export async function connected<Client extends { connect(): Promise<void>; disconnect(): Promise<void> }>(
  client: Client,
): Promise<Client> {
  await client.connect();
  onTestFinished(() => client.disconnect());
  return client;
}

/** Starts a stock read-committed consumer, and returns the list that it adds each value to. */
export async function stockReader(cluster: TestCluster, topic: string, offset?: number): Promise<string[]> {
  const consumer = await connected(
    stockClient(cluster).consumer({ groupId: uniquePrefix(), maxWaitTimeInMs: 50 }),
  );
  const values: string[] = [];
  await consumer.subscribe({ topic, fromBeginning: true });
  const running = consumer.run({
    eachMessage: async ({ message }) => void values.push(String(message.value)),
  });
  if (offset !== undefined) consumer.seek({ topic, partition: 0, offset: String(offset) });
  await running;
  return values;
}

import { PAYMENT_TOPICS } from '@exdate/book';
import { Kafka, logLevel } from 'kafkajs';
import { resultOf } from '../simulation/harness/published.ts';
import { until, type Scene } from './faults.ts';

/** Every payment, as a read-committed consumer on stock kafkajs gets it: none of the product's client is in it. */
export async function readPayments(scene: Scene) {
  const { cluster, deployment } = scene;
  const topics = new Map(PAYMENT_TOPICS.map((topic) => [deployment.name(topic), topic]));
  const unread = new Map<string, number>();
  for (const [name, topic] of topics) {
    for (const [partition, end] of (await deployment.ends(topic, 'written')).entries()) {
      if (end > 0) unread.set(`${name} ${partition}`, end);
    }
  }

  const payments = [];
  let crash: Error | undefined;
  const kafka = new Kafka({
    brokers: cluster.brokers,
    logLevel: logLevel.NOTHING,
    connectionTimeout: 10_000,
  });
  const consumer = kafka.consumer({
    groupId: `${deployment.prefix}.subscriber`,
    readUncommitted: false,
    maxWaitTimeInMs: 100,
  });
  // A partition ends in a commit marker, which only this event shows.
  consumer.on(consumer.events.END_BATCH_PROCESS, ({ payload: { topic, partition, lastOffset } }) => {
    if (Number(lastOffset) + 1 >= unread.get(`${topic} ${partition}`)) unread.delete(`${topic} ${partition}`);
  });
  consumer.on(consumer.events.CRASH, ({ payload }) => (crash = payload.error));
  try {
    await consumer.connect();
    await consumer.subscribe({ topics: [...topics.keys()], fromBeginning: true });
    await consumer.run({
      async eachBatch({ batch: { topic, partition, messages } }) {
        for (const message of messages)
          payments.push(resultOf(deployment, topics.get(topic), partition, message));
      },
    });
    await until(scene, () => crash || unread.size === 0);
    if (crash) throw crash;
    return payments;
  } finally {
    await consumer.disconnect();
  }
}

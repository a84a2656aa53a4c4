import { CATALOGUE, type TopicEntry } from './topics.ts';

const AVRO = 'application/vnd.apache.avro+json;version=1.9.0';

/** The contents of the `schemas` folder, by file name. */
export function publishedSchemas(): Map<string, string> {
  const files = [
    ...CATALOGUE.map(({ topic, schema }) => [`${topic}.avsc`, schema] as const),
    ['asyncapi.json', asyncApi()] as const,
  ];
  return new Map(files.map(([name, content]) => [name, `${JSON.stringify(content, null, 2)}\n`]));
}

function asyncApi(): object {
  const byTopic = (describe: (entry: TopicEntry) => object): object =>
    Object.fromEntries(CATALOGUE.map((entry) => [entry.topic, describe(entry)]));
  return {
    asyncapi: '3.0.0',
    info: {
      title: 'Exdate',
      version: '1',
      description:
        'Adjusts listed options and futures for corporate actions. Values are Avro in the Confluent framing, and inputs may be plain JSON too. Read committed.',
    },
    defaultContentType: 'application/vnd.apache.avro',
    channels: byTopic(channel),
    operations: byTopic(({ topic }) => ({
      action: topic.startsWith('in.') ? 'receive' : 'send',
      channel: { $ref: `#/channels/${topic}` },
    })),
  };
}

function channel({ topic, schema, key, retention }: TopicEntry): object {
  const retentionMs = typeof retention === 'object' ? retention.days * 86_400_000 : -1;
  const topicConfiguration =
    retention === 'compacted'
      ? { 'cleanup.policy': ['compact'] }
      : { 'cleanup.policy': ['delete'], 'retention.ms': retentionMs };
  return {
    address: `{prefix}.${topic}`,
    description: schema.doc,
    parameters: { prefix: { description: 'Starts every topic of one deployment.', default: 'exdate' } },
    bindings: { kafka: { topicConfiguration, bindingVersion: '0.5.0' } },
    messages: {
      value: {
        name: schema.name,
        payload: { schemaFormat: AVRO, schema: { $ref: `./${topic}.avsc` } },
        bindings: {
          kafka: {
            key: { type: 'string', description: key },
            schemaIdLocation: 'payload',
            bindingVersion: '0.5.0',
          },
        },
      },
    },
  };
}

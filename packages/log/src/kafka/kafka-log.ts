import { setMaxListeners } from 'node:events';
import type { LogAdmin } from '../admin.ts';
import type { BlobStore, Cursor, Log, Page, SchemaStore, Sharing, TopicSpec, Writer } from '../log.ts';
import { TopicBlobs } from '../topic-blobs.ts';
import { Cluster } from './client/cluster.ts';
import { Membership } from './client/membership.ts';
import { Transactions } from './client/transactions.ts';
import { createTopics } from './create-topics.ts';
import { KafkaAdmin } from './kafka-admin.ts';
import { KafkaWriter } from './kafka-writer.ts';
import { listOffsets } from './offsets.ts';
import { ProgressTopic } from './progress-topic.ts';
import { readPages } from './read-pages.ts';
import { RegistrySchemas } from './registry-schemas.ts';
import { DEFAULTS, type KafkaSettings } from './settings.ts';

export class KafkaLog implements Log {
  readonly schemas: SchemaStore;
  readonly admin: LogAdmin;

  readonly #settings: KafkaSettings;
  readonly #cluster: Cluster;
  readonly #progressTopic: ProgressTopic;
  readonly #writers = new Set<Writer>();
  readonly #closing = new AbortController();
  readonly #closed = new AbortController();

  static async open(settings: KafkaSettings): Promise<Log> {
    const log = new KafkaLog(settings);
    try {
      // Any request will do to prove the address and the credentials.
      await log.partitionCount(settings.progressTopic);
      return log;
    } catch (error) {
      await log.close();
      throw error;
    }
  }

  private constructor(settings: KafkaSettings) {
    // Every call that is waiting out an outage listens to it.
    setMaxListeners(0, this.#closed.signal);
    this.#settings = settings;
    this.#cluster = new Cluster(settings, this.#closed.signal);
    this.#progressTopic = new ProgressTopic(this.#cluster, settings.progressTopic);
    this.admin = new KafkaAdmin(this.#cluster, this.#progressTopic.spec);
    this.schemas = new RegistrySchemas(settings, this.#closed.signal);
  }

  createTopics(topics: readonly TopicSpec[]): Promise<void> {
    return createTopics(
      this.#cluster,
      [...topics, this.#progressTopic.spec],
      this.#settings.replicationFactor,
    );
  }

  partitionCount(topic: string): Promise<number | undefined> {
    return this.#cluster.retry(() => this.#cluster.partitionCount(topic));
  }

  ends(topic: string, kind: 'stable' | 'written'): Promise<number[]> {
    return this.#cluster.retry(() => listOffsets(this.#cluster, topic, kind));
  }

  read(cursors: readonly Cursor[], waitMs = 0): Promise<Page[]> {
    return readPages(this.#cluster, cursors, waitMs);
  }

  progress(group: string, topic: string): Promise<number[]> {
    return this.#progressTopic.read(group, topic);
  }

  async claim(name: string): Promise<Writer> {
    const timeoutMs = this.#settings.transactionTimeoutMs ?? DEFAULTS.transactionTimeoutMs;
    const transactions = await Transactions.claim(this.#cluster, name, timeoutMs);
    const writer: Writer = new KafkaWriter(this.#cluster, transactions, this.#progressTopic, () =>
      this.#writers.delete(writer),
    );
    this.#writers.add(writer);
    return writer;
  }

  share(sharing: Sharing): Promise<void> {
    const sessionTimeoutMs = this.#settings.sessionTimeoutMs ?? DEFAULTS.sessionTimeoutMs;
    return new Membership(this.#cluster, sharing, sessionTimeoutMs, this.#closing.signal).run();
  }

  blobs(topic: string): BlobStore {
    return new TopicBlobs(this, topic);
  }

  async close(): Promise<void> {
    this.#closing.abort();
    await Promise.all([...this.#writers].map((writer) => writer.close()));
    this.#closed.abort();
  }
}

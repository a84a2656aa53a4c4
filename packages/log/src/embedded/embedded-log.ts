import { setImmediate } from 'node:timers/promises';
import { WakeSignal } from '../wake-signal.ts';
import { PartitionWorkers } from '../partition-workers.ts';
import type { BlobStore, Cursor, Log, Page, SchemaStore, Sharing, TopicSpec, Writer } from '../log.ts';
import { pause } from '../pause.ts';
import { Database, type EmbeddedOptions } from './database.ts';
import { EmbeddedBlobs } from './embedded-blobs.ts';
import { EmbeddedSchemas } from './embedded-schemas.ts';
import { EmbeddedWriter } from './embedded-writer.ts';
import { tryLock } from './group-lock.ts';
import { endOf, partitionCount, partitionsOf, readPage } from './partitions.ts';

/** Another process cannot wake this one, so its commits and its death are found by looking. */
const POLL_MS = 50;

/** The log in `directory/log.sqlite`. Any number of processes on one machine may have it open. */
export function openEmbeddedLog(directory: string, options: EmbeddedOptions = {}): Log {
  return new EmbeddedLog(directory, new Database(directory, options));
}

/* eslint-disable @typescript-eslint/require-await -- a failure must reject, as it does on Kafka */
class EmbeddedLog implements Log {
  readonly schemas: SchemaStore;

  readonly #directory: string;
  readonly #database: Database;
  readonly #commits = new WakeSignal();
  readonly #closed = new AbortController();

  constructor(directory: string, database: Database) {
    this.#directory = directory;
    this.#database = database;
    this.schemas = new EmbeddedSchemas(database);
  }

  /** Everything is kept, whatever the retention. */
  async createTopics(topics: readonly TopicSpec[]): Promise<void> {
    const database = this.#database;
    if (topics.every(({ name }) => partitionCount(database, name) !== undefined)) return;
    database.write('durable', () => {
      for (const { name, partitions } of topics) {
        database.run('INSERT OR IGNORE INTO topics VALUES (?, ?)', name, partitions);
      }
    });
  }

  async partitionCount(topic: string): Promise<number | undefined> {
    return partitionCount(this.#database, topic);
  }

  /** Records get their offsets at the commit, so the stable end is the written one. */
  async ends(topic: string): Promise<number[]> {
    return this.#byPartition(topic, (partition) => endOf(this.#database, topic, partition));
  }

  async read(cursors: readonly Cursor[], waitMs = 0): Promise<Page[]> {
    const deadline = performance.now() + waitMs;
    // SQLite never makes a caller wait, so a replay would starve signals, timers and other partitions.
    await setImmediate();
    for (;;) {
      const pages = this.#database.snapshot(() => cursors.map((cursor) => readPage(this.#database, cursor)));
      const left = deadline - performance.now();
      if (left <= 0 || pages.some((page) => page.records.length > 0)) return pages;
      await this.#commits.sleep(Math.min(left, POLL_MS));
    }
  }

  async progress(group: string, topic: string): Promise<number[]> {
    const sql = 'SELECT next FROM progress WHERE reader = ? AND topic = ? AND partition = ?';
    return this.#byPartition(
      topic,
      (partition) => this.#database.get<{ next: number }>(sql, group, topic, partition)?.next ?? 0,
    );
  }

  async claim(name: string): Promise<Writer> {
    return new EmbeddedWriter(this.#database, name, () => this.#commits.wake());
  }

  /** One process of the group owns every partition, and the others stand by. */
  async share(sharing: Sharing): Promise<void> {
    this.#database.requireWritable();
    const partitions = partitionsOf(this.#database, sharing.topic);
    const workers = new PartitionWorkers(sharing, this.#closed.signal);
    let release: (() => void) | undefined;
    try {
      while (!workers.signal.aborted) {
        release ??= tryLock(this.#directory, `${sharing.group}@${sharing.topic}`);
        if (release) workers.start(partitions);
        await pause(POLL_MS, workers.signal);
      }
      await workers.finish();
    } finally {
      release?.();
    }
  }

  blobs(topic: string): BlobStore {
    return new EmbeddedBlobs(this.#database, topic);
  }

  async close(): Promise<void> {
    this.#closed.abort();
    this.#database.close();
    this.#commits.wake();
  }

  #byPartition(topic: string, read: (partition: number) => number): number[] {
    return this.#database.snapshot(() => partitionsOf(this.#database, topic).map(read));
  }
}

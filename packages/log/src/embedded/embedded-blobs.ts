import type { BlobStore, LabelledBlob } from '../log.ts';
import type { Database } from './database.ts';
import { requirePartition } from './partitions.ts';

/** Made with the first blob. A release that does not know of the table opens the file all the same. */
const TABLE = `CREATE TABLE IF NOT EXISTS blobs (
  topic TEXT, partition INTEGER, name TEXT, part INTEGER, bytes BLOB NOT NULL,
  UNIQUE (topic, partition, name, part)
) STRICT`;

const LABEL = -1;

/* eslint-disable @typescript-eslint/require-await -- a failure must reject, as it does on Kafka */
/** The embedded log never compacts a topic, so its blobs are rows that can be deleted. */
export class EmbeddedBlobs implements BlobStore {
  constructor(
    private readonly database: Database,
    private readonly topic: string,
  ) {}

  async labels(partition: number): Promise<Map<string, string>> {
    if (!this.hasTable) return new Map();
    const sql = 'SELECT name, bytes FROM blobs WHERE topic = ? AND partition = ? AND part = ?';
    const rows = this.database.all<{ name: string; bytes: Buffer }>(sql, this.topic, partition, LABEL);
    return new Map(rows.map(({ name, bytes }) => [name, String(bytes)]));
  }

  async *read(partition: number, name: string): AsyncIterable<Buffer> {
    if (!this.hasTable) return;
    const sql = 'SELECT bytes FROM blobs WHERE topic = ? AND partition = ? AND name = ? AND part = ?';
    for (let part = 0; ; part++) {
      const row = this.database.get<{ bytes: Buffer }>(sql, this.topic, partition, name, part);
      if (!row) return;
      yield row.bytes;
    }
  }

  async write(partition: number, { name, label, parts }: LabelledBlob): Promise<void> {
    const { database, topic } = this;
    database.write('lazy', () => {
      requirePartition(database, topic, partition);
      database.run(TABLE);
      database.run(
        'DELETE FROM blobs WHERE topic = ? AND partition = ? AND name = ?',
        topic,
        partition,
        name,
      );
      for (const [part, bytes] of [[LABEL, Buffer.from(label)], ...parts.entries()])
        database.run('INSERT INTO blobs VALUES (?, ?, ?, ?, ?)', topic, partition, name, part, bytes);
    });
  }

  private get hasTable(): boolean {
    return this.database.get("SELECT 1 FROM sqlite_schema WHERE name = 'blobs'") !== undefined;
  }
}

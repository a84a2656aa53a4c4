import { AT, isIntact } from '../batch/format.ts';
import { decodeRecords } from '../batch/records.ts';
import type { Cursor, LogRecord, Page } from '../log.ts';
import { noSuchPartition, noSuchTopic, outOfRange } from '../refusals.ts';
import type { Database } from './database.ts';

const PAGE_BYTES = 512 * 1024;

export function partitionCount(database: Database, topic: string): number | undefined {
  return database.get<{ partitions: number }>('SELECT partitions FROM topics WHERE name = ?', topic)
    ?.partitions;
}

export function partitionsOf(database: Database, topic: string): number[] {
  const length = partitionCount(database, topic);
  if (length === undefined) throw noSuchTopic(topic);
  return Array.from({ length }, (_, partition) => partition);
}

export function requirePartition(database: Database, topic: string, partition: number): void {
  if (!partitionsOf(database, topic).includes(partition)) throw noSuchPartition(topic, partition);
}

export function endOf(database: Database, topic: string, partition: number): number {
  const sql = 'SELECT max(next) AS next FROM committed WHERE topic = ? AND partition = ?';
  return database.get<{ next: number | null }>(sql, topic, partition)?.next ?? 0;
}

export function readPage(database: Database, cursor: Cursor): Page {
  const { topic, partition } = cursor;
  requirePartition(database, topic, partition);
  const end = endOf(database, topic, partition);
  if (cursor.offset < 0 || cursor.offset > end) throw outOfRange(cursor, 0, end);

  const records: LogRecord[] = [];
  let next = cursor.offset;
  for (let size = 0; next < end && size < PAGE_BYTES;) {
    const batch = database.get<{ first: number; next: number; bytes: Buffer }>(
      `SELECT first, next, bytes FROM committed JOIN batches ON id = batch
       WHERE topic = ? AND partition = ? AND next > ? ORDER BY next LIMIT 1`,
      topic,
      partition,
      next,
    );
    // SQLite checks its own structure, but not what a blob holds.
    if (!batch || batch.first > next || !isIntact(batch.bytes)) {
      throw database.damaged(`offset ${next} in partition ${partition} of ${topic} is missing or altered`);
    }
    decodeRecords(batch.bytes.subarray(AT.records), batch.first, next, records);
    next = batch.next;
    size += batch.bytes.length;
  }
  return { records, next };
}

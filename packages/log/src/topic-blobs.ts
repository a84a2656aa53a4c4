import type { BlobStore, LabelledBlob, Log, TopicSpec } from './log.ts';
import { readRange } from './read-range.ts';
import { noSuchTopic } from './refusals.ts';

/** The first half of its partitions holds the labels, and the second half the parts. */
export function blobTopic(name: string, partitions: number): TopicSpec {
  return { name, partitions: 2 * partitions, retention: 'compacted' };
}

interface Entry {
  readonly label: string;
  /** No part is before this offset. */
  readonly from: number;
  readonly parts: number;
}

/** Blobs in a compacted topic. A blob's records have the keys of those that it replaces. */
export class TopicBlobs implements BlobStore {
  constructor(
    private readonly log: Omit<Log, 'blobs'>,
    private readonly topic: string,
  ) {}

  async labels(partition: number): Promise<Map<string, string>> {
    return new Map([...(await this.entries(partition))].map(([name, { label }]) => [name, label]));
  }

  async *read(partition: number, name: string): AsyncIterable<Buffer> {
    const { log, topic } = this;
    const entry = (await this.entries(partition)).get(name);
    if (!entry) return;
    // A broker marks a commit in one partition after another, so the stable end may not have moved yet.
    const ends = await log.ends(topic, 'written');
    const cursor = { topic, partition: ends.length / 2 + partition, offset: entry.from };
    let part = 0;
    for await (const { records } of readRange(log, cursor, ends[cursor.partition] ?? 0)) {
      for (const { key, value } of records) {
        if (String(key) !== keyOf(name, part) || value === null) continue;
        yield value;
        if (++part === entry.parts) return;
      }
    }
  }

  async write(partition: number, { name, label, parts }: LabelledBlob, writerName: string): Promise<void> {
    const { log, topic } = this;
    if ((await log.partitionCount(topic)) === undefined) throw noSuchTopic(topic);
    const writer = await log.claim(writerName);
    try {
      const replaced = (await this.entries(partition)).get(name)?.parts ?? 0;
      const ends = await log.ends(topic, 'written');
      const ofParts = ends.length / 2 + partition;
      for (let part = 0; part < Math.max(parts.length, replaced); part++) {
        writer.append(topic, ofParts, keyOf(name, part), parts[part] ?? null);
        if (writer.full) await writer.flush();
      }
      const entry: Entry = { label, from: ends[ofParts] ?? 0, parts: parts.length };
      writer.append(topic, partition, name, Buffer.from(JSON.stringify(entry)));
      await writer.commit();
    } finally {
      await writer.close();
    }
  }

  private async entries(partition: number): Promise<Map<string, Entry>> {
    const { log, topic } = this;
    const entries = new Map<string, Entry>();
    if ((await log.partitionCount(topic)) === undefined) return entries;
    const end = (await log.ends(topic, 'stable'))[partition] ?? 0;
    const offset = (await log.admin?.starts(topic))?.[partition] ?? 0;
    for await (const { records } of readRange(log, { topic, partition, offset }, end)) {
      for (const { key, value } of records) {
        const entry = entryIn(value);
        if (entry) entries.set(String(key), entry);
        else entries.delete(String(key));
      }
    }
    return entries;
  }
}

function keyOf(name: string, part: number): string {
  return `${name}:${part}`;
}

function entryIn(value: Buffer | null): Entry | undefined {
  try {
    const { label, from, parts } = JSON.parse(String(value)) as Record<keyof Entry, unknown>;
    const isEntry = typeof label === 'string' && typeof from === 'number' && typeof parts === 'number';
    return isEntry ? { label, from, parts } : undefined;
  } catch {
    return undefined;
  }
}

import type { Log, Progress, TopicSpec, Writer } from '../log.ts';
import { readRange } from '../read-range.ts';

/**
 * Kafka forgets a group's offsets after a quiet week (`offsets.retention.minutes`), and starting again
 * from 0 would publish everything twice. So each commit also writes them to a compacted topic.
 */
export class ProgressCopy {
  readonly topic: TopicSpec;

  readonly #log: Pick<Log, 'read' | 'ends'>;
  readonly #offsets = new Map<string, number>();
  #readTo = 0;

  constructor(log: Pick<Log, 'read' | 'ends'>, topic: string) {
    this.topic = { name: topic, partitions: 1, retention: 'compacted' };
    this.#log = log;
  }

  append(writer: Pick<Writer, 'append'>, { group, cursors }: Progress): void {
    for (const { topic, partition, offset } of cursors) {
      writer.append(this.topic.name, 0, keyOf(group, topic, partition), Buffer.from(String(offset)));
    }
  }

  /** Fills in the offsets that the broker does not have. */
  async complete(group: string, topic: string, fromBroker: readonly number[]): Promise<number[]> {
    if (fromBroker.some((offset) => offset < 0)) await this.#catchUp();
    return fromBroker.map((offset, partition) =>
      offset < 0 ? (this.#offsets.get(keyOf(group, topic, partition)) ?? 0) : offset,
    );
  }

  /** The stable end is enough: no transaction stays open for as long as offsets take to expire. */
  async #catchUp(): Promise<void> {
    const topic = this.topic.name;
    const [end = 0] = await this.#log.ends(topic, 'stable');
    for await (const page of readRange(this.#log, { topic, partition: 0, offset: this.#readTo }, end)) {
      for (const { offset, key, value } of page.records) {
        // Another call may be further on.
        if (offset >= this.#readTo) this.#offsets.set(String(key), Number(value?.toString() ?? 0));
      }
      this.#readTo = Math.max(this.#readTo, page.next);
    }
  }
}

function keyOf(group: string, topic: string, partition: number): string {
  return `${group} ${topic} ${partition}`;
}

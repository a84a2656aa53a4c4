import { TopicBlobs, WriterLost, type Log } from '@exdate/log';

/**
 * A log in memory with the habits of Kafka that the embedded one lacks: flushed records take offsets at
 * once, an open transaction holds readers back, and aborted records and markers leave gaps.
 */
export class MemoryLog implements Log {
  private readonly topics = new Map<string, { key; value; transaction }[][]>();
  private readonly offsets = new Map<string, number>();
  private readonly writers = new Map();
  private readonly texts: string[] = [];

  readonly schemas = {
    register: async (_, schema) => (await this.schemas.idOf(_, schema)) ?? this.texts.push(schema),
    idOf: async (_, schema) => this.texts.indexOf(schema) + 1 || undefined,
    schemaOf: async (id) => this.texts[id - 1],
  };

  async createTopics(specs) {
    for (const { name, partitions } of specs) {
      if (!this.topics.has(name))
        this.topics.set(
          name,
          Array.from({ length: partitions }, () => []),
        );
    }
  }

  blobs(topic) {
    return new TopicBlobs(this, topic);
  }

  async partitionCount(topic) {
    return this.topics.get(topic)?.length;
  }

  async ends(topic, kind) {
    return this.topics
      .get(topic)
      .map((entries) => (kind === 'written' ? entries.length : stableEnd(entries, 0)));
  }

  async read(cursors) {
    return cursors.map(({ topic, partition, offset }) => {
      const entries = this.topics.get(topic)[partition];
      const next = stableEnd(entries, offset);
      const records = [];
      for (let at = offset; at < next; at++) {
        const { key, value, transaction } = entries[at];
        if (transaction?.state === 'committed') records.push({ offset: at, key, value });
      }
      return { records, next };
    });
  }

  async progress(group, topic) {
    return this.topics
      .get(topic)
      .map((_, partition) => this.offsets.get(`${group} ${topic} ${partition}`) ?? 0);
  }

  async claim(name) {
    await this.writers.get(name)?.close();
    let [buffered, transaction, isDead] = [[], newTransaction(), false];
    const end = (state) => {
      transaction.state = state;
      for (const entries of transaction.partitions) entries.push(MARKER);
      transaction = newTransaction();
    };
    const writer = {
      full: false,
      append(topic, partition, key, value) {
        buffered.push({ topic, partition, key: key && Buffer.from(key), value: value && Buffer.from(value) });
      },
      flush: async () => {
        if (isDead) throw new WriterLost(`${name} is fenced`);
        for (const { topic, partition, key, value } of buffered) {
          const entries = this.topics.get(topic)[partition];
          entries.push({ key, value, transaction });
          transaction.partitions.add(entries);
        }
        buffered = [];
      },
      commit: async (progress) => {
        await writer.flush();
        for (const { topic, partition, offset } of progress?.cursors ?? []) {
          this.offsets.set(`${progress.group} ${topic} ${partition}`, offset);
        }
        end('committed');
      },
      async close() {
        isDead = true;
        end('aborted');
      },
    };
    this.writers.set(name, writer);
    return writer;
  }

  async share() {
    throw new Error('The simulator runs each task itself');
  }

  async close() {}
}

const MARKER = { key: null, value: null, transaction: undefined };

const newTransaction = () => ({ state: 'open', partitions: new Set<object[]>() });

function stableEnd(entries, from: number) {
  let end = from;
  while (end < entries.length && entries[end].transaction?.state !== 'open') end++;
  return end;
}

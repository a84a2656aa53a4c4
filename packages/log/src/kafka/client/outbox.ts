import type { Batch } from '../../batch/batch.ts';
import { Bell } from '../../bell.ts';
import type { Cluster } from './cluster.ts';
import { settleAll } from './faults.ts';
import { keyOf, type Place, produce } from './requests.ts';
import type { Transactions } from './transactions.ts';

interface Sealed extends Place {
  readonly batch: Batch;
  readonly bytes: Buffer;
}

/** Far below the 100 MiB request at which a broker hangs up. */
const ROUND_BYTES = 16 * 1024 * 1024;

const SEQUENCES = 2 ** 31;

/**
 * Sends batches while the writer's caller encodes the next ones. A batch gets its sequence once, and
 * only the oldest of each partition is in flight, so a resend after any failure is the same bytes in
 * the same order, which the broker stores once.
 */
export class Outbox {
  readonly #cluster: Cluster;
  readonly #transactions: Transactions;
  readonly #recycle: (batch: Batch) => void;
  readonly #queues = new Map<string, Sealed[]>();
  readonly #sequences = new Map<string, number>();
  readonly #roundEnded = new Bell();
  #bytes = 0;
  #isSending = false;
  #failure: Error | undefined;

  constructor(cluster: Cluster, transactions: Transactions, recycle: (batch: Batch) => void) {
    this.#cluster = cluster;
    this.#transactions = transactions;
    this.#recycle = recycle;
  }

  add(batches: readonly Batch[]): void {
    const { producerId, producerEpoch } = this.#transactions.producer;
    const stamp = { timestamp: Date.now(), producerId: BigInt(producerId), producerEpoch };
    for (const batch of batches) {
      const key = keyOf(batch);
      const baseSequence = this.#sequences.get(key) ?? 0;
      this.#sequences.set(key, (baseSequence + batch.count) % SEQUENCES);
      const bytes = batch.seal({ ...stamp, baseSequence });
      const queue = this.#queues.get(key) ?? [];
      queue.push({ topic: batch.topic, partition: batch.partition, batch, bytes });
      this.#queues.set(key, queue);
      this.#bytes += bytes.length;
    }
    if (!this.#isSending && !this.#failure) void this.#send();
  }

  /** Waits until no more than this is unacknowledged. Throws if any batch could not be sent. */
  async drainTo(bytes: number): Promise<void> {
    while (this.#isSending && this.#bytes > bytes) await this.#roundEnded.sleep();
    if (this.#failure) throw this.#failure;
  }

  async #send(): Promise<void> {
    this.#isSending = true;
    try {
      while (this.#queues.size > 0) {
        await this.#cluster.persist(() => this.#sendRound(), this.#transactions.stopped);
        this.#roundEnded.ring();
      }
    } catch (error) {
      this.#failure = error as Error;
    }
    this.#isSending = false;
    this.#roundEnded.ring();
  }

  async #sendRound(): Promise<void> {
    const round = this.#oldestOfEachPartition();
    const leaders = await this.#cluster.byLeader(round);
    await this.#transactions.enlist(round);
    const { transactionalId } = this.#transactions.producer;
    await settleAll(
      [...leaders].map(([leader, batches]) =>
        this.#cluster.lines.use(leader, (line) => produce(line, transactionalId, batches, this.#onStored)),
      ),
    );
  }

  #oldestOfEachPartition(): Sealed[] {
    const round: Sealed[] = [];
    let bytes = 0;
    for (const [oldest] of this.#queues.values()) {
      if (!oldest || bytes >= ROUND_BYTES) break;
      round.push(oldest);
      bytes += oldest.bytes.length;
    }
    return round;
  }

  readonly #onStored = (place: Place): void => {
    const queue = this.#queues.get(keyOf(place));
    const stored = queue?.shift();
    if (!stored) throw new Error(`The broker acknowledged a batch that was not sent to ${keyOf(place)}`);
    if (queue?.length === 0) this.#queues.delete(keyOf(place));
    this.#bytes -= stored.bytes.length;
    this.#recycle(stored.batch);
  };
}

import type { Finding } from '@exdate/history';
import type { Page } from '@exdate/log';
import { Comparison } from './comparison.ts';
import { bytesOf, type RecordBytes } from './difference.ts';

type Bodies = Map<string, RecordBytes['body']>;

/** Every position that ever left the book leaves a tombstone, so they are not kept to the end. */
const TOMBSTONES_BETWEEN_SWEEPS = 500_000;

/**
 * For a compacted topic, of which only the latest value for each key can be relied on to remain. What remains
 * is in the replay's order, so an expected record is either the next one or has been removed.
 */
export class ByKey extends Comparison {
  /**
   * The keys whose latest expected record was not found in its place, with that record. For every other key,
   * the latest record that has been taken is the expected one.
   */
  private readonly unfound: Bodies = new Map();
  private unswept = 0;
  /** The end of the last records that were out of place, but left every key with its right value. */
  private disorderEnd = 0;

  override expect(key: string | Buffer, value: Buffer | null): boolean {
    const isFound = super.expect(key, value);
    if (isFound && this.unfound.size > 0) this.unfound.delete(key.toString());
    return isFound;
  }

  async check(): Promise<undefined> {
    const { published, unfound } = this;
    for (const expected of this.waiting) {
      const record = published.inHand ?? (published.isExhausted ? undefined : await published.peek());
      if (record && this.isFramed(record.value) && this.isAsExpected(expected, record)) {
        published.take(record);
        unfound.delete(expected.key);
      } else {
        unfound.set(expected.key, expected.body);
        if (expected.body === null) this.unswept += 1;
      }
    }
    this.waiting = [];
    if (this.unswept >= TOMBSTONES_BETWEEN_SWEEPS) await this.sweep();
    return undefined;
  }

  async checkRest(): Promise<Finding | undefined> {
    const { published, unfound } = this;
    const rest: Bodies = new Map();
    const end = (await published.peek()) && (await this.readLatest(published.from(published.offset), rest));
    if (unfound.size === 0 && rest.size === 0) return undefined;

    const taken: Bodies = new Map();
    await this.readLatest(
      published.from(0, published.offset),
      taken,
      (key) => unfound.has(key) || rest.has(key),
    );
    for (const [key, expected] of unfound) {
      const finding = this.judge(key, expected, (rest.has(key) ? rest.get(key) : taken.get(key)) ?? null);
      if (finding) return finding;
    }
    for (const [key, body] of rest) {
      const finding = unfound.has(key) ? undefined : this.judge(key, taken.get(key), body);
      if (finding) return finding;
    }
    unfound.clear();
    this.unswept = 0;
    if (end !== undefined) published.skipTo((this.disorderEnd = end));
    return undefined;
  }

  override resumeAt(offsetAtSeal: number): number {
    return Math.max(offsetAtSeal, this.disorderEnd);
  }

  /** `expected` is undefined for a key that the topic had no earlier record of. */
  private judge(key: string, expected: string | null | undefined, body: string | null): Finding | undefined {
    const { differences } = this;
    const [should, is] = [
      { key, body: expected ?? null },
      { key, body },
    ];
    if (body === expected) return undefined;
    // The key may have had a value, which compaction has removed because of this very tombstone.
    if (expected === undefined && body === null)
      return differences.finding('added', is, 'it is a tombstone that the replay does not give');
    if (should.body === null)
      return differences.finding('added', is, 'it is published, but is not in the replayed book');
    if (body === null)
      return differences.finding('missing', should, 'it is in the replayed book, but is not published');
    return differences.acceptsAsReworded(should, is) ? undefined : differences.altered(should, is);
  }

  /** Lets go of the tombstones whose keys are gone from the topic altogether. */
  private async sweep(): Promise<void> {
    const { unfound } = this;
    const remaining: Bodies = new Map();
    await this.readLatest(this.published.from(0), remaining, (key) => unfound.get(key) === null);
    for (const [key, body] of unfound) if (body === null && !remaining.has(key)) unfound.delete(key);
    // Each sweep reads the whole topic, so the next waits longer where this one could let go of little.
    this.unswept = -remaining.size;
  }

  /** Returns the offset after the last page. A value that a subscriber could not read counts as empty. */
  private async readLatest(
    pages: AsyncIterable<Page>,
    into: Bodies,
    isWanted: (key: string) => boolean = () => true,
  ): Promise<number | undefined> {
    let end: number | undefined;
    for await (const { records, next } of pages) {
      for (const record of records) {
        const key = record.key?.toString() ?? '';
        if (!isWanted(key)) continue;
        const { value } = record;
        into.set(key, this.isFramed(value) ? bytesOf(key, this.differences.inOwnSchema(value)).body : '');
      }
      end = next;
    }
    return end;
  }
}

import type { Finding } from '@exdate/history';
import { Comparison } from './comparison.ts';
import { entryOf, type Entry } from './difference.ts';

/** For a compacted topic, of which only the latest value for each key can be relied on to remain. */
export class ByKey extends Comparison {
  private readonly expected = new Map<string, string>();
  /** The published values that are not the expected ones; null for none. Normally it ends up empty. */
  private readonly differing = new Map<string, string | null>();
  private next = 0;

  expect(id: string | Buffer, value: Buffer | null): void {
    const { key, body } = entryOf(id, value);
    const differing = this.differing.get(key);
    const published = differing === undefined ? (this.expected.get(key) ?? null) : differing;
    if (body === null) this.expected.delete(key);
    else this.expected.set(key, body);
    this.note({ key, body: published }, body);
  }

  check(): Promise<undefined> {
    return Promise.resolve(undefined);
  }

  async checkRest(): Promise<Finding | undefined> {
    const { differences } = this;
    for await (const { records, next } of this.published(this.next)) {
      for (const { key, value } of records) {
        const entry = entryOf(key, value);
        const isReadable = value === null || this.isFramed(value);
        this.note(isReadable ? entry : { ...entry, body: '' }, this.expected.get(entry.key) ?? null);
      }
      this.next = next;
    }

    const [first] = this.differing;
    if (!first) return undefined;
    const [key, body] = first;
    const expected = { key, body: this.expected.get(key) ?? null };
    if (expected.body === null)
      return differences.finding('added', { key, body }, 'it is published, but is not in the replayed book');
    if (body === null)
      return differences.finding('missing', expected, 'it is in the replayed book, but is not published');
    return differences.altered(expected, { key, body });
  }

  private note(published: Entry, expected: string | null): void {
    if (published.body === expected) this.differing.delete(published.key);
    else this.differing.set(published.key, published.body);
  }
}

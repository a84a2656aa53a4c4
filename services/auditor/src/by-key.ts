import type { Finding } from '@exdate/history';
import type { Topic } from '@exdate/messages';
import type { Deployment } from '@exdate/runtime';
import type { Comparison } from './comparison.ts';
import { Differences, entryOf, type Entry } from './difference.ts';

/** For a compacted topic, of which only the latest value for each key can be relied on to remain. */
export class ByKey implements Comparison {
  private readonly differences: Differences;
  private readonly expected = new Map<string, string>();
  /** The published values that are not the expected ones; null for none. Normally it ends up empty. */
  private readonly differing = new Map<string, string | null>();
  private next = 0;
  private end = 0;

  constructor(
    private readonly deployment: Deployment,
    private readonly topic: Topic,
    private readonly partition: number,
  ) {
    this.differences = new Differences(deployment, topic, partition);
  }

  extendTo(end: number): void {
    this.end = end;
  }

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
    const { deployment, topic, differences } = this;
    for await (const { records, next } of deployment.read(topic, this.partition, {
      from: this.next,
      until: this.end,
    })) {
      for (const { key, value } of records) {
        const entry = entryOf(key, value);
        const isReadable = value === null || deployment.schemas.canRead(topic, value);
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

import type { Finding } from '@exdate/history';
import type { LogRecord } from '@exdate/log';
import { Comparison } from './comparison.ts';
import { bytesOf, type RecordBytes } from './difference.ts';

/** For a topic that is kept whole: the same records, in the same order. */
export class InOrder extends Comparison {
  async check(): Promise<Finding | undefined> {
    const { published } = this;
    for (const expected of this.waiting) {
      const record = published.inHand ?? (await published.peek());
      if (!record || !this.isAsExpected(expected, record)) return this.classify(expected, record);
      if (!this.isFramed(record.value))
        return this.differences.finding('altered', expected, 'it carries the id of another schema');
      published.take(record);
    }
    this.waiting = [];
    return undefined;
  }

  async checkRest(): Promise<Finding | undefined> {
    const record = await this.published.peek();
    return record && this.classify(undefined, record);
  }

  /** Tells the four kinds apart by looking for both records in the whole partition. */
  private async classify(expected: RecordBytes | undefined, record: LogRecord | undefined): Promise<Finding> {
    const { differences } = this;
    const missing = (entry: RecordBytes): Finding =>
      differences.finding('missing', entry, 'the replay gives it, but it was not published in its place');
    if (!record) return missing(expected ?? bytesOf(null, null));

    const published = bytesOf(record.key, record.value);
    let first: number | undefined;
    let comesLater = false;
    for await (const { records } of this.published.from(0)) {
      for (const { offset, key, value } of records) {
        const { key: id, body } = bytesOf(key, value);
        if (offset < record.offset && id === published.key && body === published.body) first ??= offset;
        comesLater ||= offset > record.offset && id === expected?.key && body === expected.body;
      }
    }
    if (first !== undefined)
      return differences.finding(
        'doubled',
        published,
        `it stands at offset ${first}, and again at ${record.offset}`,
      );
    if (!expected || comesLater)
      return differences.finding(
        'added',
        published,
        `it stands at offset ${record.offset}, where the replay does not give it`,
      );
    const isLaterRevision =
      Number(differences.revisionOf(published)) > Number(differences.revisionOf(expected));
    return published.key === expected.key && !isLaterRevision
      ? differences.altered(expected, published)
      : missing(expected);
  }
}

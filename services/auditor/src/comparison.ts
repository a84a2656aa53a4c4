import type { Finding } from '@exdate/history';
import type { LogRecord } from '@exdate/log';
import { HEADER_BYTES, type Topic } from '@exdate/messages';
import type { Deployment } from '@exdate/runtime';
import { bytesOf, Differences, type RecordBytes } from './difference.ts';
import { Published } from './published.ts';

/** Holds one partition of one topic against what a replay gives for it, by walking the two in step. */
export abstract class Comparison {
  readonly differences: Differences;
  readonly published: Published;
  /** What the replay has given since the first record that was not the same as the one in hand. */
  protected waiting: RecordBytes[] = [];

  constructor(
    private readonly deployment: Deployment,
    private readonly topic: Topic,
    partition: number,
  ) {
    this.differences = new Differences(deployment, topic, partition);
    this.published = new Published(deployment, topic, partition);
  }

  get needsCheck(): boolean {
    return this.waiting.length > 0;
  }

  /** The bytes are valid only during the call. True if the record was found in its place at once. */
  expect(key: string | Buffer, value: Buffer | null): boolean {
    const record = this.waiting.length === 0 ? this.published.inHand : undefined;
    const isFound = record !== undefined && this.isSame(key, value, record);
    if (isFound) this.published.take(record);
    else this.waiting.push(bytesOf(key, value));
    return isFound;
  }

  /** Compares what has been expected so far. A finding here is certain. */
  abstract check(): Promise<Finding | undefined>;

  /** Looks at what is left over. A finding here may only be the adjuster having moved on since. */
  abstract checkRest(): Promise<Finding | undefined>;

  /** Where a later audit goes on, if it starts at a seal that had this offset. Ask after a clean `checkRest`. */
  resumeAt(offsetAtSeal: number): number {
    return offsetAtSeal;
  }

  /** The same record, though it may be in another release's schema or words. */
  protected isAsExpected(expected: RecordBytes, { key, value }: LogRecord): boolean {
    if ((key?.toString() ?? '') !== expected.key) return false;
    const published = bytesOf(expected.key, this.differences.inOwnSchema(value));
    return published.body === expected.body || this.differences.acceptsAsReworded(expected, published);
  }

  /** A subscriber decodes by the schema id, so the right bytes under a wrong one are a wrong record. */
  protected isFramed(value: Buffer | null): boolean {
    return value === null || this.deployment.schemas.canRead(this.topic, value);
  }

  private isSame(key: string | Buffer, value: Buffer | null, record: LogRecord): boolean {
    const hasValue =
      value === null || record.value === null
        ? value === record.value
        : value.length === record.value.length &&
          (value.equals(record.value) ||
            value.compare(record.value, HEADER_BYTES, undefined, HEADER_BYTES) === 0) &&
          this.isFramed(record.value);
    return hasValue && record.key?.equals(typeof key === 'string' ? Buffer.from(key) : key) === true;
  }
}

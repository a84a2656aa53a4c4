import type { Finding } from '@exdate/history';

/** Holds one partition of one topic against what a replay gives for it. */
export interface Comparison {
  /** The published topic is read up to here, which is past all that the replay can give. */
  extendTo(end: number): void;
  /** The bytes are valid only during the call. */
  expect(key: string | Buffer, value: Buffer | null): void;
  /** Compares what has been expected so far. A finding here is certain. */
  check(): Promise<Finding | undefined>;
  /** Looks at what is left over. A finding here may only be the adjuster having moved on since. */
  checkRest(): Promise<Finding | undefined>;
}

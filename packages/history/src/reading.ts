import type { Fact, Result, ResultTopic } from '@exdate/book';
import { decodeFact, decodeRecord, decodeResult, type Reject, type Seal } from '@exdate/messages';
import type { Deployment, Range } from '@exdate/runtime';

/** A fact with its place in the journal. */
export interface Journalled {
  readonly partition: number;
  /** Counts the partition's facts from 1. It survives batching and a restore, which an offset does not. */
  readonly index: number;
  readonly offset: number;
  readonly fact: Fact;
}

/** A place in a journal partition: after so many facts, and the offset that follows them. */
export interface JournalPlace {
  readonly facts: number;
  readonly offset: number;
}

/** A journal partition, by default from its start, a page at a time. */
export async function* readJournal(
  deployment: Deployment,
  partition: number,
  { after, ...range }: Omit<Range, 'from'> & { readonly after?: JournalPlace } = {},
): AsyncIterable<Journalled[]> {
  let index = after?.facts ?? 0;
  for await (const { records } of deployment.read('journal', partition, { ...range, from: after?.offset })) {
    yield records.map(({ offset, value }) => ({
      partition,
      index: ++index,
      offset,
      fact: decodeFact(deployment.schemas, value ?? Buffer.alloc(0)),
    }));
  }
}

/** A position that left the book. */
export interface Tombstone {
  readonly id: string;
  readonly entry: 'tombstone';
}

export async function* readResults<T extends ResultTopic>(
  deployment: Deployment,
  topic: T,
  partition: number,
  range?: Range,
): AsyncIterable<(Result<T> | Tombstone)[]> {
  for await (const { records } of deployment.read(topic, partition, range)) {
    yield records.map(({ key, value }) =>
      value
        ? decodeResult(deployment.schemas, topic, value)
        : { id: String(key), entry: 'tombstone' as const },
    );
  }
}

export async function readSeals(deployment: Deployment, partition: number, range?: Range): Promise<Seal[]> {
  const seals: Seal[] = [];
  for await (const { records } of deployment.read('seals', partition, range)) {
    for (const { value } of records) if (value) seals.push(decodeRecord(deployment.schemas, 'seals', value));
  }
  return seals;
}

export async function* readRejects(deployment: Deployment): AsyncIterable<Reject> {
  for (const [partition, until] of (await deployment.ends('rejects')).entries()) {
    for await (const { records } of deployment.read('rejects', partition, { until })) {
      for (const { value } of records) if (value) yield decodeRecord(deployment.schemas, 'rejects', value);
    }
  }
}

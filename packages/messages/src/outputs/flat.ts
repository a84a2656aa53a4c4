import type { Own, Result, ResultTopic, Shared } from '@exdate/book';
import { formatCents, type Cents } from '@exdate/rules';

type WithMoneyAsText<Columns> = {
  readonly [Name in keyof Columns]: Columns[Name] extends Cents ? string : Columns[Name];
};

export interface Envelope {
  readonly id: string;
  readonly revision: number;
  readonly entry: 'booking' | 'reversal';
  readonly fact_index: number;
}

/** A result as a subscriber sees it: one flat record, with money as a decimal string. */
export type Flat<T extends ResultTopic = ResultTopic> = {
  [Topic in T]: Envelope & WithMoneyAsText<Own[Topic] & Shared[Topic]>;
}[T];

export function flatten<T extends ResultTopic>(result: Result<T>): Flat<T> {
  const { id, revision, entry, factIndex, own, shared } = result;
  const flat: Record<string, unknown> = { id, revision, entry, fact_index: factIndex, ...own, ...shared };
  for (const name in flat) {
    const value = flat[name];
    if (typeof value === 'bigint') flat[name] = formatCents(value);
  }
  return flat as Flat<T>;
}

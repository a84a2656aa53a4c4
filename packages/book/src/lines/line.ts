import type { Day, Payout } from '@exdate/rules';
import { ID_PREFIXES, type PaymentTopic, type ResultTopic, type Shared } from '../results.ts';
import type { HandoverTerms } from '../store/state.ts';

interface LineOn<Topic, Columns> {
  readonly topic: Topic;
  /** The result's id; on a line for accounts, all of it but the account. */
  readonly id: string;
  /** The line is final once this day has left the correction window. */
  readonly date: Day;
  /** What counts as a change. Evidence that leaves the money as it was is not in it. */
  readonly signature: string;
  readonly shared: Columns;
}

type ResultLine<T extends ResultTopic> = { [Topic in T]: LineOn<Topic, Shared[Topic]> }[T];

/** Lots after the adjustment, for each lot before. */
interface Multiplied {
  readonly multiple: number;
}

export type SingleTopic = Exclude<ResultTopic, 'positions' | 'position-adjustments' | PaymentTopic>;
export type PaymentLine = ResultLine<PaymentTopic> & Multiplied & { readonly payout: Payout };

/** A result that every holder of a series gets, worked out once. */
export type AccountLine =
  | ResultLine<'positions'>
  | (ResultLine<'position-adjustments'> & Multiplied)
  | PaymentLine
  | (LineOn<'journal', HandoverTerms> & Multiplied);

export interface Remark {
  readonly notice: string;
  readonly kind: 'waiting' | 'warnings';
  readonly text: string;
}

/** A result that stands once, or a remark for a notice's status. */
export type Line = ResultLine<SingleTopic> | LineOn<'remark', Remark>;

/** `identity` is the id without its topic's prefix. */
export function line<T extends ResultTopic>(
  topic: T,
  identity: string,
  date: Day,
  shared: Shared[T],
  counts: unknown = shared,
): LineOn<T, Shared[T]> {
  const signature = JSON.stringify(counts, (_, value: unknown) =>
    typeof value === 'bigint' ? String(value) : value,
  );
  return { topic, id: `${ID_PREFIXES[topic]}:${identity}`, date, signature, shared };
}

/** `about` keeps apart equal remarks from different series, so that each can be taken back. */
export function remark(about: string, date: Day, shared: Remark): Line {
  return { topic: 'remark', id: `remark:${about} ${JSON.stringify(shared)}`, date, signature: '', shared };
}

/** Pairs the lines that stood with those that should, in the order of their ids. */
export function paired<Item extends { readonly id: string }>(
  was: Iterable<Item>,
  is: Iterable<Item>,
): [Item | undefined, Item | undefined][] {
  const pairs = new Map<string, [Item | undefined, Item | undefined]>();
  for (const item of was) pairs.set(item.id, [item, undefined]);
  for (const item of is) pairs.set(item.id, [pairs.get(item.id)?.[0], item]);
  return [...pairs.keys()].sort().map((id) => pairs.get(id) ?? [undefined, undefined]);
}

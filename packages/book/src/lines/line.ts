import type { Day, Payout } from '@exdate/rules';
import { ID_PREFIXES, type PaymentTopic, type ResultTopic, type Shared } from '../results.ts';
import type { HandoverTerms } from '../store/state.ts';

interface LineOn<Topic, Columns> {
  readonly topic: Topic;
  /** The result's id; on a line for accounts, all of it but the account. */
  readonly id: string;
  /** The line is final once this day has left the correction window. */
  readonly date: Day;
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
): LineOn<T, Shared[T]> {
  return { topic, id: `${ID_PREFIXES[topic]}:${identity}`, date, shared };
}

/** A line for each holder of a series, whose id the account completes. */
export function accountLine<T extends ResultTopic, Due extends Payout | undefined>(
  topic: T,
  identity: string,
  date: Day,
  shared: Shared[T],
  multiple: number,
  payout: Due,
): LineOn<T, Shared[T]> & Multiplied & { readonly payout: Due } {
  return { topic, id: `${ID_PREFIXES[topic]}:${identity}:`, date, shared, multiple, payout };
}

export function isPaymentLine(line: Line | AccountLine): line is PaymentLine {
  return 'payout' in line && line.payout !== undefined;
}

/** A payment's evidence may change and leave the money as it was. That is no reason to book it again. */
const EVIDENCE: ReadonlySet<string> = new Set([
  'ratio',
  'adjusted_lot_size',
  'settlement_price',
  'reference_price',
  'source',
]);

/** Whether two lines with one id say the same. */
export function agree(a: Line | AccountLine, b: Line | AccountLine): boolean {
  if (a === b || a.topic === 'positions') return true;
  const other = new Map<string, unknown>(Object.entries(b.shared));
  const isSame = (value: unknown, otherValue: unknown): boolean =>
    value === otherValue ||
    (typeof value === 'object' && JSON.stringify(value) === JSON.stringify(otherValue));
  return Object.entries(a.shared).every(
    ([name, value]) => (isPaymentLine(a) && EVIDENCE.has(name)) || isSame(value, other.get(name)),
  );
}

/** `about` keeps apart equal remarks from different series, so that each can be taken back. */
export function remark(about: string, date: Day, shared: Remark): Line {
  return { topic: 'remark', id: `remark:${about} ${JSON.stringify(shared)}`, date, shared };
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

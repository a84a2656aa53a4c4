import { VENUES, type Day } from '@exdate/rules';
import type { Contract } from './contract.ts';
import type { Fact } from './facts.ts';
import type { Partition } from './partition.ts';
import { contractOf } from './partitioning.ts';
import type { Rejection } from './results.ts';
import type { VenueBook } from './venue-book.ts';

/** Conflicts beyond these are still rejected, each with its reason, but add no further warning. */
const MOST_CONFLICTS = 100;

export function rejectAsLate(
  partition: Partition,
  fact: Fact,
  dated: string,
  { venue, closed, horizon }: VenueBook,
): void {
  const window = `${VENUES[venue].name} has closed ${closed}, and takes corrections back to ${horizon}`;
  reject(partition, fact, 'too-late', `${dated}, outside the correction window: ${window}`);
}

export function rejectAsConflict(
  partition: Partition,
  fact: Fact,
  conflict: string,
  date: Day,
  touched: readonly Contract[],
): void {
  const remedy = fact.type === 'notice' ? 'is a new notice that replaces it' : 'needs a higher sequence';
  reject(partition, fact, 'conflict', `${conflict} before. The first stands: a correction ${remedy}`);
  const text = `A conflicting ${fact.type} was rejected. ${conflict} before`;
  for (const contract of touched) {
    const { conflicts } = contract.state;
    if (conflicts.length < MOST_CONFLICTS && !conflicts.some((known) => known.text === text))
      conflicts.push({ date, text });
    contract.publishStatuses();
  }
}

/** Every partition comes to the same verdict on a fact that they all get, so only the first says so. */
export function reject(partition: Partition, fact: Fact, code: Rejection['code'], reason: string): void {
  if (contractOf(fact) === undefined && partition.number !== 0) return;
  partition.outbox.publish({ topic: 'rejects', code, reason, factIndex: partition.common.facts, fact });
}

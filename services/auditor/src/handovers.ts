import type { Fact } from '@exdate/book';
import { describeFact, type Finding } from '@exdate/history';

/** Handovers are results of one partition and facts of another, so they are matched across the journal. */
export class Handovers {
  private readonly open = new Map<string, { fact: Fact; partition: number; surplus: number }>();

  sent(fact: Fact, partition: number): void {
    this.count(fact, partition, -1);
  }

  journalled(fact: Fact, partition: number): void {
    if (fact.type === 'handover' || fact.type === 'handover-end') this.count(fact, partition, 1);
  }

  /** It means something only when every partition has been replayed to its end. */
  get unmatched(): Finding | undefined {
    const [first] = this.open.values();
    if (!first) return undefined;
    const { fact, partition, surplus } = first;
    const detail =
      surplus < 0
        ? 'the replay sends it, but the journal does not have it'
        : 'the journal has it more often than the replay sends it';
    return {
      kind: surplus < 0 ? 'missing' : 'added',
      topic: 'journal',
      partition,
      id: describeFact(fact),
      detail,
    };
  }

  private count(fact: Fact, partition: number, by: number): void {
    const key = `${partition} ${JSON.stringify(fact, sortedKeys)}`;
    const surplus = (this.open.get(key)?.surplus ?? 0) + by;
    if (surplus === 0) this.open.delete(key);
    else this.open.set(key, { fact, partition, surplus });
  }
}

function sortedKeys(_: string, value: unknown): unknown {
  return value instanceof Object
    ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)))
    : value;
}

import { createHash } from 'node:crypto';
import { partitionOf, type Fact } from '@exdate/book';

/** By the number of the other partition, a running digest of the handovers between the two. */
export interface HandoverDigests {
  readonly sent: Readonly<Record<number, string>>;
  readonly journalled: Readonly<Record<number, string>>;
}

/**
 * Handovers are results of one partition and facts of another. A sender's come in the order that it sent them,
 * so each side keeps only a digest, however many there have been.
 */
export class Handovers {
  private readonly sentTo: Record<number, string>;
  private readonly journalledFrom: Record<number, string>;

  constructor(
    private readonly partitions: number,
    earlier?: HandoverDigests,
  ) {
    this.sentTo = { ...earlier?.sent };
    this.journalledFrom = { ...earlier?.journalled };
  }

  get digests(): HandoverDigests {
    return { sent: { ...this.sentTo }, journalled: { ...this.journalledFrom } };
  }

  sent(fact: Fact, receiver: number): void {
    this.sentTo[receiver] = chained(this.sentTo[receiver], fact);
  }

  journalled(fact: Fact): void {
    const sender = senderOf(fact, this.partitions);
    if (sender !== undefined) this.journalledFrom[sender] = chained(this.journalledFrom[sender], fact);
  }
}

/** Undefined for a fact that no partition sends. */
export function senderOf(fact: Fact, partitions: number): number | undefined {
  if (fact.type === 'handover') return partitionOf(fact.from.venue, fact.from.contract, partitions);
  return fact.type === 'handover-end' ? partitionOf(fact.venue, fact.from, partitions) : undefined;
}

/** The same for a fact as it is sent and as it is read back. */
export function textOf(fact: Fact): string {
  return JSON.stringify(fact, (_, value: unknown) =>
    value instanceof Object
      ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)))
      : value,
  );
}

function chained(digest: string | undefined, fact: Fact): string {
  return createHash('sha256')
    .update(digest ?? '')
    .update(textOf(fact))
    .digest('hex');
}

import {
  compare,
  getOrAdd,
  partitionOf,
  venueOf,
  type Fact,
  type Handover,
  type HandoverEnd,
} from '@exdate/book';
import type { Day } from '@exdate/rules';
import { voidedBy, withCarried } from './carried-facts.ts';
import type { Journalled } from './reading.ts';

export interface TrailState {
  /** The facts that can bear on a result of any later day, such as notices and holidays. */
  readonly lasting: Journalled[];
  /** By venue and day, how many prices, series values, share closes and handovers have come and not been voided. */
  readonly days: Map<string, Map<Day, number>>;
  /** By route, how many handovers this partition has sent and has received. */
  readonly handovers: Map<string, { sent: number; received: number }>;
}

/** A feed may send these again every day. */
const REPEATED: ReadonlySet<Fact['type']> = new Set(['notice', 'holiday', 'contract-terms', 'dividend']);
const LASTING: ReadonlySet<Fact['type']> = new Set([...REPEATED, 'approval', 'settings']);
const DATED: ReadonlySet<Fact['type']> = new Set(['price', 'series-values', 'close', 'handover']);

/** The handovers of one route come from one writer, in order. */
export function routeOf(fact: Handover | HandoverEnd): string {
  const codes =
    fact.type === 'handover'
      ? [fact.series.venue, fact.from.contract, fact.series.contract]
      : [fact.venue, fact.from, fact.contract];
  return codes.join('\t');
}

export function receiverOf(route: string, partitions: number): number {
  const [venue = '', , contract = ''] = route.split('\t');
  return partitionOf(venue, contract, partitions);
}

export function isHandover(fact: Fact): fact is Handover | HandoverEnd {
  return fact.type === 'handover' || fact.type === 'handover-end';
}

function isLasting(fact: Fact): boolean {
  if (fact.type !== 'override') return LASTING.has(fact.type);
  return !('facts' in fact) || withCarried(fact).slice(1).concat(fact.facts).some(isLasting);
}

/** What a replay notes about its facts beside the book, for the readers that begin from its checkpoints. */
export class Trail {
  /** Of the facts that may be repeated, those that stand. */
  private readonly contents = new Set<string>();

  constructor(
    private readonly partition: number,
    readonly state: TrailState = { lasting: [], days: new Map(), handovers: new Map() },
  ) {
    for (const { fact } of state.lasting) this.isNew(fact);
  }

  journalled(fact: Fact, index: number, offset: number): void {
    if (fact.type === 'position') return;
    if (isHandover(fact)) this.counts(fact).received += 1;
    for (const each of voidedBy(fact)) this.countDay(each, -1);
    for (const each of withCarried(fact)) this.countDay(each, 1);
    if (isLasting(fact) && this.isNew(fact))
      this.state.lasting.push({ partition: this.partition, index, offset, fact });
  }

  sent(fact: Fact): void {
    if (isHandover(fact)) this.counts(fact).sent += 1;
  }

  private counts(fact: Handover | HandoverEnd): { sent: number; received: number } {
    return getOrAdd(this.state.handovers, routeOf(fact), () => ({ sent: 0, received: 0 }));
  }

  private countDay(fact: Fact, by: 1 | -1): void {
    if (!DATED.has(fact.type) || !('date' in fact)) return;
    const days = getOrAdd(this.state.days, venueOf(fact) ?? '', () => new Map<Day, number>());
    days.set(fact.date, (days.get(fact.date) ?? 0) + by);
  }

  private isNew(fact: Fact): boolean {
    for (const each of voidedBy(fact)) if (REPEATED.has(each.type)) this.contents.delete(contentOf(each));
    if (!REPEATED.has(fact.type)) return true;
    const known = this.contents.size;
    return this.contents.add(contentOf(fact)).size > known;
  }
}

/** A fact inside an override has its fields in another order. */
function contentOf(fact: Fact): string {
  return JSON.stringify(
    Object.entries({ ...fact, file: undefined })
      .filter(([, value]) => value !== undefined)
      .sort(([a], [b]) => compare(a, b)),
  );
}

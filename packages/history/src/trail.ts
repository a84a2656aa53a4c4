import {
  dayOf,
  getOrAdd,
  partitionOf,
  venueOf,
  type Fact,
  type Handover,
  type HandoverEnd,
} from '@exdate/book';
import type { Day } from '@exdate/rules';
import { withCarried } from './carried-facts.ts';
import type { Journalled } from './reading.ts';

/** Tells a reader whether it may pass over the facts so far. */
export interface Extent {
  /** By venue, the latest day of a position or a complete file. */
  readonly stated: Map<string, Day>;
  /** By venue, the latest day of any fact that is about one day. A close with no venue is under `''`. */
  readonly dated: Map<string, Day>;
  /** By route, how many handovers this partition has sent and has received. */
  readonly handovers: Map<string, { sent: number; received: number }>;
}

export interface TrailState extends Extent {
  /** The facts that can bear on a result of any later day, such as notices and holidays. */
  readonly lasting: Journalled[];
}

/** A feed may send these again every day. */
const REPEATED: ReadonlySet<Fact['type']> = new Set(['notice', 'holiday', 'contract-terms', 'dividend']);
const LASTING: ReadonlySet<Fact['type']> = new Set([...REPEATED, 'approval', 'settings']);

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
  /** Of the facts that may be repeated, since the last override, which may have voided any of them. */
  private readonly contents = new Set<string>();

  constructor(
    private readonly partition: number,
    readonly state: TrailState = { stated: new Map(), dated: new Map(), handovers: new Map(), lasting: [] },
  ) {
    for (const { fact } of state.lasting) this.isNew(fact);
  }

  journalled(fact: Fact, index: number, offset: number): void {
    if (isHandover(fact)) this.counts(fact).received += 1;
    if (fact.type !== 'override') this.noteDay(fact);
    else for (const each of withCarried(fact)) this.noteDay(each);
    if (isLasting(fact) && this.isNew(fact))
      this.state.lasting.push({ partition: this.partition, index, offset, fact });
  }

  sent(fact: Fact): void {
    if (isHandover(fact)) this.counts(fact).sent += 1;
  }

  private counts(fact: Handover | HandoverEnd): { sent: number; received: number } {
    return getOrAdd(this.state.handovers, routeOf(fact), () => ({ sent: 0, received: 0 }));
  }

  private noteDay(fact: Fact): void {
    if (LASTING.has(fact.type)) return;
    const [venue = '', day = ''] = [venueOf(fact), isHandover(fact) ? fact.date : dayOf(fact)];
    const { stated, dated } = this.state;
    if (day > (dated.get(venue) ?? '')) dated.set(venue, day);
    if ((fact.type === 'position' || fact.type === 'complete-file') && day > (stated.get(venue) ?? ''))
      stated.set(venue, day);
  }

  private isNew(fact: Fact): boolean {
    if (fact.type === 'override') this.contents.clear();
    if (!REPEATED.has(fact.type)) return true;
    const known = this.contents.size;
    return this.contents.add(JSON.stringify({ ...fact, file: undefined })).size > known;
  }
}

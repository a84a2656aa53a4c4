import type { Day, Figure, Series } from '@exdate/rules';
import type { Fate, Step } from '../notices/step.ts';
import { accountsIn } from '../store/listing.ts';
import { highestSequence } from '../store/sequences.ts';
import type { HandoverTerms, Listing, Quote } from '../store/state.ts';
import { latestIn, toDayNumber, type DayNumber, type Statement } from '../store/statements.ts';
import { rescaled, type Rescaling } from './rescaling.ts';

export interface Holding {
  readonly long: number;
  readonly short: number;
  readonly day: DayNumber;
}

/** The part of a listing, by date, that speaks of a node. */
export interface Feed {
  readonly listing: Listing;
  readonly from: DayNumber;
  readonly until: DayNumber;
  /**
   * `own` is on the node's terms. The others are on former terms: `apart` while those were believed, so
   * that they were a different series then, and `echo` since the correction.
   */
  readonly terms: 'own' | 'apart' | 'echo';
  readonly rescaling?: Rescaling;
}

const NONE: readonly never[] = [];

/**
 * A series between two adjustments. It holds no positions: what an account has here is its latest
 * statement in that time, or else what it brings from the parents.
 */
export class SeriesNode {
  /** Both in a fixed order, whatever order they were found in, because it sets the order of results. */
  feeds: readonly Feed[] = NONE;
  parents: readonly SeriesNode[] = NONE;
  child: SeriesNode | undefined;
  holders = 0;

  constructor(
    /** Unique in its maturity, and sorts by time. */
    readonly key: string,
    readonly series: Series,
    /** What ends the node's time. Undefined for the live book, and where only a handover does. */
    readonly end: { readonly step: Step; readonly fate: Fate } | undefined,
    readonly role: 'past' | 'live' | { readonly arrival: HandoverTerms },
  ) {}

  /** Undefined for no position. Statements count only when dated before `until`. */
  holding(account: string, until: DayNumber = Infinity): Holding | undefined {
    const held = this.stated(account, until) ?? this.brought(account);
    return held && held.long + held.short > 0 ? held : undefined;
  }

  /** Everyone who may have a holding, in an order that a replay reproduces. */
  accounts(): Iterable<string> {
    return accountsIn(this.listings(new Set()));
  }

  priceOn(day: Day): Figure | undefined {
    let best: Quote | undefined;
    for (const feed of this.feeds) {
      const quote = spans(feed, day) ? highestSequence(feed.listing.prices.get(day) ?? NONE) : undefined;
      // Of equal sequences, the price on the node's own terms holds.
      if (quote && (!best || quote.sequence + Number(feed.terms === 'own') > best.sequence)) best = quote;
    }
    return best?.price;
  }

  pricedDays(): Day[] {
    return this.feeds.flatMap((feed) => [...feed.listing.prices.keys()].filter((day) => spans(feed, day)));
  }

  get isPriced(): boolean {
    return this.pricedDays().length > 0 || this.parents.some((parent) => parent.isPriced);
  }

  /** A series exists when it is held or has had a price. */
  get exists(): boolean {
    return this.holders > 0 || this.isPriced;
  }

  /** Adds the listings that feed this node or its forebears. */
  listings(into: Set<Listing>): Set<Listing> {
    for (const parent of this.parents) parent.listings(into);
    for (const { listing } of this.feeds) if (listing.accounts.size > 0) into.add(listing);
    return into;
  }

  private stated(account: string, until: DayNumber): Statement | undefined {
    let latest: Statement | undefined;
    let latestTerms: Feed['terms'] = 'own';
    for (const feed of this.feeds) {
      const found = latestOf(feed, account, Math.min(feed.until, until));
      if (found === undefined || (latest && latest.day > found.day)) continue;
      latest = latest?.day === found.day ? onOneDay(latest, latestTerms, found, feed.terms) : found;
      if (latest === found) latestTerms = feed.terms;
    }
    return latest;
  }

  private brought(account: string): Holding | undefined {
    let long = 0;
    let short = 0;
    let day = 0;
    for (const parent of this.parents) {
      const held = parent.holding(account);
      if (held === undefined) continue;
      const { end } = parent;
      const multiple = end?.fate.kind === 'adjusted' ? end.fate.multiple : 1;
      long += held.long * multiple;
      short += held.short * multiple;
      day = Math.max(day, end?.fate.kind === 'adjusted' ? toDayNumber(end.step.effective) : held.day);
    }
    return long + short > 0 ? { long, short, day } : undefined;
  }
}

/** Lots that are in doubt are passed over, so the statement before them holds. */
function latestOf(feed: Feed, account: string, until: DayNumber): Statement | undefined {
  const found = latestIn(feed.listing.accounts.get(account), feed.from, until);
  if (!found || !feed.rescaling) return found;
  return rescaled(found, feed.rescaling) ?? latestOf(feed, account, found.day);
}

function spans({ from, until }: Feed, day: Day): boolean {
  return from <= toDayNumber(day) && toDayNumber(day) < until;
}

/** One account, one day, and two statements that turn out to be of one series. */
function onOneDay(a: Statement, aTerms: Feed['terms'], b: Statement, bTerms: Feed['terms']): Statement {
  // A zero closes the line on one set of terms, beside the statement that opens it on the other.
  if (a.long + a.short === 0) return b;
  if (b.long + b.short === 0) return a;
  if (a.sequence !== b.sequence) return a.sequence > b.sequence ? a : b;
  if (bTerms === 'echo') return a;
  return aTerms === 'echo' ? b : { ...a, long: a.long + b.long, short: a.short + b.short };
}

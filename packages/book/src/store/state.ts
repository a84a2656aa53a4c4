import type { Cents, Day, Figure, Notice, Series, Venue } from '@exdate/rules';
import type { DividendFact, Handover, SeriesValuesFact } from '../facts.ts';
import type { Line } from '../lines/line.ts';
import type { Statements } from './statements.ts';

// What the book remembers is plain data, so that a snapshot cannot leave anything out. Everything
// else is derived from it, and is derived again after a restore.

/** Days before and after every real one. */
export const EARLIEST: Day = '0000-01-01';
export const LATEST: Day = '9999-12-31';

export interface Settings {
  /** Business days for which a result stays open to correction. */
  readonly window: number;
  readonly secondApprover: boolean;
  readonly edition: number;
}

/** In force until the journal says otherwise. Journals rely on these, so they never change. */
export const FIRST_SETTINGS: Settings = { window: 10, secondApprover: false, edition: 1 };

/** What every partition knows alike, and its own counters. */
export interface CommonState {
  facts: number;
  positionRevision: number;
  settings: Settings;
  readonly venues: Map<Venue, VenueState>;
  readonly shares: Map<string, ShareState>;
}

export interface VenueState {
  closed: Day;
  /** A fact dated before this is too late. */
  horizon: Day;
  /** Each edition applies to the adjustments that were still open when it was adopted. */
  readonly editions: { readonly from: Day; readonly edition: number }[];
  readonly notices: Map<string, Filed>;
  readonly approvers: Map<string, string[]>;
}

export interface Filed {
  readonly notice: Notice;
  readonly needsApproval: boolean;
}

export interface ShareState {
  readonly closes: Map<Day, Close[]>;
  readonly dividends: Map<string, StatedDividend[]>;
}

export interface StatedDividend extends DividendFact {
  /** When it came. It may be in time for December, and too late for an earlier expiry. */
  readonly horizons: Partial<Record<Venue, Day>>;
}

export interface Quote {
  readonly price: Figure;
  readonly sequence: number;
}

export interface Close extends Quote {
  /** A close has no venue of its own, so it may be in time for one and too late for another. */
  readonly lateFor: readonly Venue[];
}

export interface ContractState {
  readonly venue: Venue;
  readonly code: string;
  /** Results dated before this are final, and the history behind them has been let go. */
  frozenBefore: Day;
  readonly maturities: Map<Day, MaturityState>;
  /** Zero statements, by date, to forget once they are final. */
  readonly closings: Map<Day, { readonly series: Series; readonly account: string }[]>;
  /** Last revisions by date, line and account. A first booking is implied, so most results need none. */
  readonly revisions: Map<Day, Map<string, Map<string, number>>>;
  /** The contract-wide results that stand, by group and id. */
  readonly summaries: Map<string, Map<string, Line>>;
  readonly tallies: Map<string, Tally>;
  /** Conflicts that a notice for an open date must warn of, also when it comes later. */
  conflicts: { readonly date: Day; readonly text: string }[];
  /** Notices whose ratio could not be booked before their window closed, with the reasons. */
  readonly lapsed: Map<string, readonly string[]>;
  /** Renames, in and out, whose handovers are complete. */
  readonly endedRenames: Set<string>;
}

export interface MaturityState {
  listings: Map<string, Listing>;
  readonly arrivals: Map<string, Arrival>;
  readonly values: Map<string, SeriesValuesFact[]>;
}

/** The facts about one series, as they were stated. */
export interface Listing {
  readonly series: Series;
  readonly accounts: Map<string, Statements>;
  /** An empty list says only that the series had a price by then. */
  readonly prices: Map<Day, Quote[]>;
  /** The days with a statement or a price; the final ones count as one. */
  readonly days: Set<Day>;
}

/** The lots that came from one series of a renamed contract. */
export interface Arrival {
  readonly terms: HandoverTerms;
  readonly listing: Listing;
}

export type HandoverTerms = Omit<Handover, 'type' | 'account' | 'long' | 'short' | 'revision'>;

/** One notice's control totals in one contract: a running sum of what was published. */
export interface Tally {
  series: number;
  positions: number;
  paid: Cents;
  received: Cents;
  marginPaid: Cents;
  marginReceived: Cents;
  /** Both sorted, so that they read the same whatever order the facts came in. */
  readonly waiting: string[];
  readonly warnings: string[];
}

export function newContractState(venue: Venue, code: string, frozenBefore: Day): ContractState {
  return {
    venue,
    code,
    frozenBefore,
    maturities: new Map(),
    closings: new Map(),
    revisions: new Map(),
    summaries: new Map(),
    tallies: new Map(),
    conflicts: [],
    lapsed: new Map(),
    endedRenames: new Set(),
  };
}

export function newTally(): Tally {
  const money = { paid: 0n, received: 0n, marginPaid: 0n, marginReceived: 0n };
  return { series: 0, positions: 0, ...money, waiting: [], warnings: [] };
}

import type { Day, Figure, Notice, Reason, Series, Venue } from '@exdate/rules';
import type { Releases } from '../breaks.ts';
import type {
  CompleteFile,
  ContractTermsFact,
  DividendFact,
  HandoverTerms,
  HolidayFact,
  Override,
  PositionFact,
  SeriesValuesFact,
} from '../facts.ts';
import type { Holder } from '../holder.ts';
import { nothingPublished, type PublishedState } from './published.ts';
import type { Statements } from './statements.ts';

// What the book remembers is plain data, so that a checkpoint cannot leave anything out. Everything
// else is derived from it, and is derived again after a restore.

/** Days before and after every real one. */
export const EARLIEST: Day = '0000-01-01';
export const LATEST: Day = '9999-12-31';

export interface Settings {
  /** Business days for which a result stays open to correction. */
  readonly window: number;
  readonly secondApprover: boolean;
  readonly edition: number;
  readonly strict: boolean;
  readonly balanced: boolean;
  readonly changesOnly: boolean;
  readonly approveAll: boolean;
}

/** In force until the journal says otherwise. Journals rely on these, so they never change. */
export const FIRST_SETTINGS: Omit<Settings, 'edition'> = {
  window: 10,
  secondApprover: false,
  strict: false,
  balanced: false,
  changesOnly: false,
  approveAll: false,
};

/** What every partition knows alike, and its own counters. */
export interface CommonState {
  facts: number;
  positionRevision: number;
  breakRevision: number;
  settings: Settings;
  readonly venues: Map<Venue, VenueState>;
  readonly shares: Map<string, ShareState>;
  /** By account, each holder of that name that has a member. */
  readonly members: Map<string, Holder[]>;
  /** The id of every override, so that none counts twice. */
  readonly overrides: Set<string>;
  /** Those that wait for a second person, by id. */
  readonly unapproved: Map<string, { readonly override: Override; readonly venue: Venue }>;
  readonly reaches: Reach[];
}

/** How far back an override reached. A replay that knows of it beforehand keeps that history. */
export interface Reach {
  readonly venue: Venue;
  readonly from: Day;
  /** The override's own. */
  readonly factIndex: number;
  /** By default all. */
  readonly contracts?: readonly string[];
}

export interface VenueState {
  closed: Day;
  /** The latest close that followed an earlier one with no jump. Reopening does not take it back. */
  furthestClose: Day;
  /** The first day of the correction window. A fact dated before it is too late. */
  windowStart: Day;
  /** Oldest first. */
  readonly editions: AdoptedEdition[];
  readonly notices: Map<string, FiledNotice>;
  readonly approvers: Map<string, string[]>;
  readonly reference: ReferenceState;
  /** The last ones, oldest first, which can be taken back. */
  dayCloses: TakenClose[];
  /** Day-closes that were far past the one before. */
  jumps: { readonly date: Day; readonly closed: Day; readonly isTaken: boolean }[];
  /** The window's first day when `strict` was last turned on. */
  strictFrom: Day;
  /** Replaced and never changed, since a cache keeps the one that it was made with. */
  releases: Releases;
  files: CompleteFile[];
}

export interface TakenClose {
  readonly date: Day;
  readonly factIndex: number;
  /** Both as they were before this close. */
  readonly closed: Day;
  readonly windowStart: Day;
}

/** An edition applies to the adjustments that were still open when it was adopted, and to later ones. */
export interface AdoptedEdition {
  readonly edition: number;
  /** The venue's, at that moment. */
  readonly windowStart: Day;
  readonly closed: Day;
}

export interface FiledNotice {
  readonly notice: Notice;
  readonly needsApproval: boolean;
  /** The venue's, when it came. It replaces no notice from before that day until a person says so. */
  readonly windowStart: Day;
  /** Kept only so that its handovers can be taken back. */
  readonly isVoid?: boolean;
}

/** Kept for good, with every sequence. */
export interface ReferenceState {
  /** By day and ISIN. */
  readonly holidays: Map<string, HolidayFact[]>;
  /** By contract. */
  readonly terms: Map<string, StatedTerms[]>;
}

export interface StatedTerms extends ContractTermsFact {
  /** The venue's when they came. They change no adjustment that was final by then. */
  readonly windowStart: Day;
  /** The same, when they were voided. */
  readonly voidFrom?: Day;
}

export interface ShareState {
  readonly closes: Map<Day, StatedClose[]>;
  readonly dividends: Map<string, StatedDividend[]>;
}

export interface StatedDividend extends DividendFact {
  /** When it came. It may be in time for December, and too late for an earlier expiry. */
  readonly windowStarts: Partial<Record<Venue, Day>>;
}

export interface Quote {
  readonly price: Figure;
  readonly sequence: number;
}

export interface StatedClose extends Quote {
  readonly venue: Venue | undefined;
  /** A close with no venue may be in time for one and too late for another. */
  readonly lateFor: readonly Venue[];
}

export interface ContractState {
  readonly venue: Venue;
  readonly code: string;
  /** Results dated before this are final, and the history behind them has been let go. */
  finalBefore: Day;
  readonly expiries: Map<Day, ExpiryState>;
  /** Zero statements, by date, to forget once they are final. */
  readonly closedPositions: Map<
    Day,
    { readonly expiry: Day; readonly listing: string; readonly holder: Holder }[]
  >;
  /** Conflicts that a notice for an open date must warn of, also when it comes later. */
  conflicts: { readonly date: Day; readonly warning: Reason }[];
  /** Notices that could not be booked before their window closed, with the reasons. */
  readonly lapsed: Map<string, readonly Reason[]>;
  /** The keys of the final adjustments that took their fallback method, here or under an earlier code. */
  readonly fallbacks: Set<string>;
  /** Renames, in and out, whose handovers are complete. */
  readonly endedRenames: Set<string>;
  /** How many statements each day has, and by file id how many rows have come. */
  readonly statements: Map<Day, number>;
  readonly rows: Map<string, number>;
  files: ReceivedFile[];
  /** Late and conflicting facts that have not been mended, and how many more there were. */
  rejected: RejectedFact[];
  readonly published: PublishedState;
}

export interface ReceivedFile {
  readonly file: CompleteFile;
  /** Once all its rows in this contract have come: how many positions it left out, and of how many. */
  readonly closes?: { readonly closed: number; readonly of: number };
}

export interface RejectedFact {
  readonly id: string;
  readonly identity: string;
  readonly reason: Reason;
  /** The later of its own date and the venue's last close. */
  readonly date: Day;
  /** Stands for this many, once there are too many to name. */
  readonly count?: number;
}

/** The facts about one contract's series that expire on one day. */
export interface ExpiryState {
  readonly listings: Map<string, Listing>;
  readonly handovers: Map<string, IncomingHandover>;
  readonly values: Map<string, SeriesValuesFact[]>;
  /** How many prices and series values have been stored. */
  figures: number;
  /** The complete files from before this day are already part of the statements. */
  readonly foldedBefore: Day;
}

/** What some facts about a series have in common, besides the series. */
export type Origin = Pick<PositionFact, 'accountType' | 'source' | 'terms' | 'noVersion'> & {
  /** For holdings that were written down when their adjustment became final, and not stated since. */
  readonly formerly?: readonly Lookalike[];
};

/** A series that a feed may still give for a holding, and what its lots would be multiplied by there. */
export interface Lookalike {
  readonly series: Series;
  readonly factor: number;
}

/** The facts of one origin about one series, as they were stated. */
export interface Listing {
  readonly series: Series;
  readonly origin: Origin;
  readonly accounts: Map<Holder, Statements>;
  /** An empty list says only that the series had a price by then. */
  readonly prices: Map<Day, Quote[]>;
  /** The days with a statement or a price; the final ones count as one. */
  readonly days: Set<Day>;
}

/** The lots that came from one series of a renamed contract. */
export interface IncomingHandover {
  readonly terms: HandoverTerms;
  readonly listing: Listing;
  readonly keptThrough: Map<Holder, Day>;
}

export function newCommonState(edition: number, reaches: readonly Reach[]): CommonState {
  return {
    facts: 0,
    positionRevision: 0,
    breakRevision: 0,
    settings: { ...FIRST_SETTINGS, edition },
    venues: new Map(),
    shares: new Map(),
    members: new Map(),
    overrides: new Set(),
    unapproved: new Map(),
    reaches: [...reaches],
  };
}

export function newVenueState(edition: number): VenueState {
  return {
    closed: EARLIEST,
    furthestClose: EARLIEST,
    windowStart: EARLIEST,
    editions: [{ edition, windowStart: EARLIEST, closed: EARLIEST }],
    notices: new Map(),
    approvers: new Map(),
    reference: { holidays: new Map(), terms: new Map() },
    dayCloses: [],
    jumps: [],
    strictFrom: EARLIEST,
    releases: new Map(),
    files: [],
  };
}

export function newContractState(
  venue: Venue,
  code: string,
  finalBefore: Day,
  files: readonly CompleteFile[],
): ContractState {
  return {
    venue,
    code,
    finalBefore,
    expiries: new Map(),
    closedPositions: new Map(),
    conflicts: [],
    lapsed: new Map(),
    fallbacks: new Set(),
    endedRenames: new Set(),
    statements: new Map(),
    rows: new Map(),
    files: files.map((file) => ({ file })),
    rejected: [],
    published: nothingPublished(),
  };
}

export function newExpiryState(): ExpiryState {
  return { listings: new Map(), handovers: new Map(), values: new Map(), figures: 0, foldedBefore: EARLIEST };
}

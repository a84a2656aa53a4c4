import type { Day, Venue } from '@exdate/rules';
import type { Break } from './breaks.ts';
import { NEWEST_EDITION } from './edition.ts';
import { standingBreaks } from './store/published.ts';
import type { Fact } from './facts.ts';
import { Partition, type BookOptions } from './flow/partition.ts';
import { reachesOfNext } from './flow/reach.ts';
import { standingIn } from './flow/standing.ts';
import { takeJournalled } from './flow/take-fact.ts';
import { VenueBooks } from './flow/venue-book.ts';
import { Recall } from './recall.ts';
import type { NoticeStatus, Output, StandingResult } from './results.ts';
import {
  EARLIEST,
  newCommonState,
  type CommonState,
  type ContractState,
  type Settings,
} from './store/state.ts';

/** All that a book remembers, as plain data that a structured clone can copy. */
export interface BookState {
  readonly common: CommonState;
  readonly contracts: readonly ContractState[];
}

/** One journal partition's book. It takes a fact, and gives the difference that the fact makes. */
export class Book {
  private readonly partition: Partition;
  private readonly venues: VenueBooks;

  constructor(options: BookOptions, saved?: BookState) {
    const { firstEdition = NEWEST_EDITION.rulebook.edition, reaches = [] } = options;
    const common = saved?.common ?? newCommonState(firstEdition, reaches);
    this.partition = new Partition(options, common);
    this.partition.editionNumbered(common.settings.edition);
    this.venues = new VenueBooks(this.partition);
    for (const contract of saved?.contracts ?? []) this.venues.of(contract.venue).open(contract);
  }

  /** How many facts have been applied, which is also the index of the last one. */
  get facts(): number {
    return this.partition.common.facts;
  }

  get settings(): Settings {
    return this.partition.common.settings;
  }

  /** Live data, to be copied before the next fact. */
  get state(): BookState {
    const contracts = this.venues.all.flatMap((venue) => venue.contracts.map(({ state }) => state));
    return { common: this.partition.common, contracts };
  }

  /** Every notice's status as it stands, for the contracts in this partition. */
  get statuses(): NoticeStatus[] {
    return this.state.contracts
      .flatMap(({ published }) => [...(published.summaries.get('statuses')?.values() ?? [])])
      .flatMap((template) => (template.topic === 'notice-status' ? template.shared : []));
  }

  /** The venue's last closed day, or undefined before the first. */
  closedThrough(venue: Venue): Day | undefined {
    const closed = this.partition.common.venues.get(venue)?.closed;
    return closed === EARLIEST ? undefined : closed;
  }

  /** The breaks that stand, for the contracts in this partition. */
  get breaks(): Break[] {
    return this.state.contracts.flatMap(({ published }) => standingBreaks(published));
  }

  /** The positions, statuses and breaks that stand in some of the contracts. */
  *standing(isWanted: (venue: Venue, contract: string) => boolean): Iterable<StandingResult> {
    for (const { code, contracts } of this.venues.all)
      for (const contract of contracts) if (isWanted(code, contract.state.code)) yield* standingIn(contract);
  }

  /** Ask before each fact. Where there is an answer, give it the earlier facts and finish it, and then apply the fact. */
  recallFor(fact: Fact): Recall | undefined {
    const { common, options } = this.partition;
    const reaches = reachesOfNext(this.venues, fact);
    if (reaches.length === 0) return undefined;
    const second = new Book({ ...options, reaches: [...common.reaches, ...reaches] });
    return new Recall(this.venues, reaches, { venues: second.venues, apply: (each) => second.apply(each) });
  }

  /** The outputs come in chunks, so a day-close is never held in memory. Take them all before the next fact. */
  *apply(fact: Fact): Generator<Output[], void, void> {
    const { common, output } = this.partition;
    common.facts += 1;
    for (const work = takeJournalled(this.venues, fact); !work.next().done;) yield output.take();
    yield output.take();
  }
}

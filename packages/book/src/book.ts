import {
  EDITIONS,
  lastExpiryCounting,
  replacedIds,
  VENUE_CODES,
  VENUES,
  type Day,
  type Editions,
  type Notice,
  type Venue,
} from '@exdate/rules';
import { getOrAdd } from './collections.ts';
import type { Contract } from './contract.ts';
import type { Approval, CloseFact, DayClose, DividendFact, Fact, SettingsFact } from './facts.ts';
import { freeze, renameKey } from './freezing.ts';
import { isSamePerson } from './notices/register.ts';
import { Outbox, type Work } from './outbox.ts';
import { contractOf, partitionOf } from './partitioning.ts';
import type { NoticeStatus, Output, Rejection } from './results.ts';
import { takeHandover, takePosition, takePrice, takeSeriesValues, type Attempt } from './series-facts.ts';
import { oldestPriceNeeded } from './store/listing.ts';
import { Shares } from './store/shares.ts';
import {
  EARLIEST,
  FIRST_SETTINGS,
  type CommonState,
  type ContractState,
  type Settings,
} from './store/state.ts';
import { VenueBook, type Partition } from './venue-book.ts';

export interface BookOptions {
  readonly partition: number;
  readonly partitions: number;
  readonly editions?: Editions;
}

/** All that a book remembers, as plain data that a structured clone can copy. */
export interface BookState {
  readonly common: CommonState;
  readonly contracts: readonly ContractState[];
}

/** Conflicts beyond these are still rejected, each with its reason, but add no further warning. */
const MOST_CONFLICTS = 100;

/** One journal partition's book. It takes a fact, and gives the difference that the fact makes. */
export class Book {
  private readonly partition: Partition;
  private readonly venues = new Map<Venue, VenueBook>();

  constructor(
    private readonly options: BookOptions,
    saved?: BookState,
  ) {
    const common = saved?.common ?? {
      facts: 0,
      positionRevision: 0,
      settings: FIRST_SETTINGS,
      venues: new Map(),
      shares: new Map(),
    };
    this.partition = {
      common,
      shares: new Shares(common.shares),
      outbox: new Outbox(common),
      editions: options.editions ?? EDITIONS,
      owns: (venue, contract) => partitionOf(venue, contract, options.partitions) === options.partition,
    };
    for (const contract of saved?.contracts ?? []) this.venue(contract.venue).restore(contract);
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
    return { common: this.partition.common, contracts: this.allContracts().map(({ state }) => state) };
  }

  /** Every notice's status as it stands, for the contracts in this partition. */
  get statuses(): NoticeStatus[] {
    const lines = this.allContracts().flatMap(({ state }) => [
      ...(state.summaries.get('notice-status')?.values() ?? []),
    ]);
    return lines.flatMap((line) => (line.topic === 'notice-status' ? line.shared : []));
  }

  /** The venue's last closed day, or undefined before the first. */
  closedThrough(venue: Venue): Day | undefined {
    const closed = this.partition.common.venues.get(venue)?.closed;
    return closed === EARLIEST ? undefined : closed;
  }

  /** The outputs come in chunks, so a day-close is never held in memory. Take them all before the next fact. */
  *apply(fact: Fact): Generator<Output[], void, void> {
    const { common, outbox } = this.partition;
    common.facts += 1;
    for (const work = this.take(fact); !work.next().done;) yield outbox.take();
    yield outbox.take();
  }

  private take(fact: Fact): Work {
    switch (fact.type) {
      case 'position':
        return this.aboutSeries(fact, fact.asOf, takePosition);
      case 'price':
        return this.aboutSeries(fact, fact.date, takePrice);
      case 'series-values':
        return this.aboutSeries(fact, fact.date, takeSeriesValues);
      case 'handover':
        return takeHandover(this.venue(fact.series.venue).contract(fact.series.contract), fact);
      case 'handover-end': {
        const contract = this.venue(fact.venue).contract(fact.contract);
        contract.state.endedRenames.add(renameKey(fact.from, fact.contract, fact.date));
        return freeze(contract);
      }
      case 'notice':
        return this.takeNotice(fact.notice);
      case 'approval':
        return this.takeApproval(fact);
      case 'close':
      case 'dividend':
        return this.aboutShare(fact);
      case 'day-close':
        return this.closeDay(fact);
      case 'settings':
        return this.configure(fact);
    }
  }

  private *aboutSeries<F extends Extract<Fact, { series: unknown }>>(
    fact: F,
    date: Day,
    take: (contract: Contract, fact: F) => Attempt,
  ): Work {
    const venue = this.venue(fact.series.venue);
    if (date < venue.horizon) return this.rejectAsLate(fact, `It is dated ${date}`, venue);
    const contract = venue.contract(fact.series.contract);
    const conflict = yield* take(contract, fact);
    if (conflict !== undefined) this.rejectAsConflict(fact, conflict, date, [contract]);
  }

  private *takeNotice(notice: Notice): Work {
    const fact = { type: 'notice', notice } as const;
    const venue = this.venue(notice.venue);
    const earlier = venue.register.find(notice.id);
    if (earlier && JSON.stringify(earlier) === JSON.stringify(notice)) return;
    if (earlier) {
      const conflict = `The notice ${notice.id} came with other content`;
      return this.rejectAsConflict(fact, conflict, earlier.effective, venue.concernedBy(earlier));
    }
    if (this.isTooLate(fact, notice, venue)) return;
    venue.register.file({ notice, needsApproval: this.settings.secondApprover });
    for (const contract of venue.concernedBy(notice)) yield* contract.replan();
  }

  private *takeApproval(fact: Approval): Work {
    const venue = this.venue(fact.venue);
    const notice = venue.register.find(fact.notice);
    if (notice?.submittedBy !== undefined && isSamePerson(notice.submittedBy, fact.approver)) {
      return this.reject(
        fact,
        'same-approver',
        `${fact.approver} submitted ${notice.id}, so someone else must approve it`,
      );
    }
    if (notice && this.isTooLate(fact, notice, venue)) return;
    venue.register.approve(fact.notice, fact.approver);
    for (const contract of notice ? venue.concernedBy(notice) : []) yield* contract.replan();
  }

  private *aboutShare(fact: CloseFact | DividendFact): Work {
    const { shares } = this.partition;
    const date = fact.type === 'close' ? fact.date : lastExpiryCounting(fact.exDate);
    const judges = this.venuesOf(fact.isin);
    const [judge] = judges;
    if (judge && judges.every(({ horizon }) => date < horizon)) {
      return this.rejectAsLate(
        fact,
        fact.type === 'close' ? `It is dated ${date}` : `The last expiry that it counts towards is ${date}`,
        judge,
      );
    }
    const lateFor = this.allVenues().flatMap(({ venue, horizon }) => (date < horizon ? venue : []));
    const horizons = Object.fromEntries(this.allVenues().map(({ venue, horizon }) => [venue, horizon]));
    const novelty =
      fact.type === 'close' ? shares.addClose(fact, lateFor) : shares.addDividend(fact, horizons);
    if (novelty === 'repeated') return;
    const contracts = this.allVenues().flatMap((venue) => venue.concernedByShare(fact.isin));
    if (novelty === 'new') {
      for (const contract of contracts) yield* contract.replan();
      return;
    }
    const earlier = novelty.conflictsWith;
    const [what, on] = fact.type === 'close' ? ['close', fact.date] : [`${fact.kind} dividend`, fact.exDate];
    const stated = 'price' in earlier ? earlier.price : earlier.amount;
    this.rejectAsConflict(
      fact,
      `The ${what} of ${fact.isin} on ${on}, sequence ${fact.sequence}, was stated as ${stated}`,
      on,
      contracts,
    );
  }

  private *closeDay({ venue: code, date }: DayClose): Work {
    const venue = this.venue(code);
    if (date <= venue.closed) return;
    yield* venue.close(date);

    const floors = new Map(this.allVenues().map((each) => [each, oldestPriceNeeded(each, each.floor)]));
    this.partition.shares.prune(
      (isin) =>
        this.venuesOf(isin)
          .map((each) => floors.get(each) ?? EARLIEST)
          .sort()[0] ?? EARLIEST,
      (isin, day) => this.allVenues().some(({ register }) => register.restsOnClose(isin, day)),
    );
  }

  private *configure({ window, secondApprover, edition }: SettingsFact): Work {
    const { common } = this.partition;
    const was = common.settings;
    common.settings = {
      window: window ?? was.window,
      secondApprover: secondApprover ?? was.secondApprover,
      edition: edition ?? was.edition,
    };
    for (const { state } of this.allVenues()) {
      if (edition !== null && edition !== was.edition) state.editions.push({ from: state.horizon, edition });
    }
    for (const contract of this.allContracts()) yield* contract.replan();
  }

  /** A notice counts from its effective date, and cannot take back one that is already final. */
  private isTooLate(fact: Fact, notice: Notice, venue: VenueBook): boolean {
    const replaced = replacedIds(notice).flatMap((id) => venue.register.find(id) ?? []);
    const late = [notice, ...replaced].find(({ effective }) => effective < venue.horizon);
    if (late)
      this.rejectAsLate(
        fact,
        `${late === notice ? late.id : `${notice.id} replaces ${late.id}, which`} is effective on ${late.effective}`,
        venue,
      );
    return late !== undefined;
  }

  private rejectAsLate(fact: Fact, dated: string, { venue, closed, horizon }: VenueBook): void {
    const window = `${VENUES[venue].name} has closed ${closed}, and takes corrections back to ${horizon}`;
    this.reject(fact, 'too-late', `${dated}, outside the correction window: ${window}`);
  }

  private rejectAsConflict(fact: Fact, conflict: string, date: Day, touched: readonly Contract[]): void {
    const remedy = fact.type === 'notice' ? 'is a new notice that replaces it' : 'needs a higher sequence';
    this.reject(fact, 'conflict', `${conflict} before. The first stands: a correction ${remedy}`);
    const text = `A conflicting ${fact.type} was rejected. ${conflict} before`;
    for (const contract of touched) {
      const { conflicts } = contract.state;
      if (conflicts.length < MOST_CONFLICTS && !conflicts.some((known) => known.text === text))
        conflicts.push({ date, text });
      contract.publishStatuses();
    }
  }

  /** Every partition comes to the same verdict on a fact that they all get, so only the first says so. */
  private reject(fact: Fact, code: Rejection['code'], reason: string): void {
    if (contractOf(fact) === undefined && this.options.partition !== 0) return;
    this.partition.outbox.publish({ topic: 'rejects', code, reason, factIndex: this.facts, fact });
  }

  /** A share's window is that of the venues whose notices mention it, or else of all that close days. */
  private venuesOf(isin: string): VenueBook[] {
    const mentioning = this.allVenues().filter(({ register }) => register.mentioning(isin).length > 0);
    return mentioning.length > 0 ? mentioning : this.allVenues().filter(({ closed }) => closed !== EARLIEST);
  }

  private allVenues(): VenueBook[] {
    return VENUE_CODES.filter((venue) => this.partition.common.venues.has(venue)).map((venue) =>
      this.venue(venue),
    );
  }

  private allContracts(): Contract[] {
    return this.allVenues().flatMap(({ contracts }) => contracts);
  }

  private venue(venue: Venue): VenueBook {
    const create = (): VenueBook => {
      const state = getOrAdd(this.partition.common.venues, venue, () => ({
        closed: EARLIEST,
        horizon: EARLIEST,
        editions: [{ from: EARLIEST, edition: this.settings.edition }],
        notices: new Map(),
        approvers: new Map(),
      }));
      return new VenueBook(venue, state, this.partition);
    };
    return this.venues.get(venue) ?? getOrAdd(this.venues, venue, create);
  }
}

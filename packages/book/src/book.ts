import type { Day, Venue } from '@exdate/rules';
import type { Contract } from './contract.ts';
import type { DayClose, Fact, SettingsFact } from './facts.ts';
import { freeze, renameKey } from './freezing.ts';
import { takeApproval, takeNotice } from './notice-facts.ts';
import type { Work } from './outbox.ts';
import { Partition, type BookOptions } from './partition.ts';
import { rejectAsConflict, rejectAsLate } from './rejections.ts';
import type { NoticeStatus, Output } from './results.ts';
import { takeHandover, takePosition, takePrice, takeSeriesValues, type Attempt } from './series-facts.ts';
import { pruneShares, takeShareFact } from './share-facts.ts';
import {
  EARLIEST,
  FIRST_SETTINGS,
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

  constructor(options: BookOptions, saved?: BookState) {
    const common = saved?.common ?? {
      facts: 0,
      positionRevision: 0,
      settings: FIRST_SETTINGS,
      venues: new Map(),
      shares: new Map(),
    };
    this.partition = new Partition(options, common);
    for (const contract of saved?.contracts ?? []) this.partition.venue(contract.venue).restore(contract);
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
    return {
      common: this.partition.common,
      contracts: this.partition.allContracts().map(({ state }) => state),
    };
  }

  /** Every notice's status as it stands, for the contracts in this partition. */
  get statuses(): NoticeStatus[] {
    const lines = this.partition
      .allContracts()
      .flatMap(({ state }) => [...(state.summaries.get('notice-status')?.values() ?? [])]);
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
        return takeHandover(this.partition.venue(fact.series.venue).contract(fact.series.contract), fact);
      case 'handover-end': {
        const contract = this.partition.venue(fact.venue).contract(fact.contract);
        contract.state.endedRenames.add(renameKey(fact.from, fact.contract, fact.date));
        return freeze(contract);
      }
      case 'notice':
        return takeNotice(this.partition, fact.notice);
      case 'approval':
        return takeApproval(this.partition, fact);
      case 'close':
      case 'dividend':
        return takeShareFact(this.partition, fact);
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
    const venue = this.partition.venue(fact.series.venue);
    if (date < venue.horizon) return rejectAsLate(this.partition, fact, `It is dated ${date}`, venue);
    const contract = venue.contract(fact.series.contract);
    const conflict = yield* take(contract, fact);
    if (conflict !== undefined) rejectAsConflict(this.partition, fact, conflict, date, [contract]);
  }

  private *closeDay({ venue: code, date }: DayClose): Work {
    const venue = this.partition.venue(code);
    if (date <= venue.closed) return;
    yield* venue.close(date);
    pruneShares(this.partition);
  }

  private *configure({ window, secondApprover, edition }: SettingsFact): Work {
    const { common } = this.partition;
    const was = common.settings;
    common.settings = {
      window: window ?? was.window,
      secondApprover: secondApprover ?? was.secondApprover,
      edition: edition ?? was.edition,
    };
    for (const { state } of this.partition.allVenues()) {
      if (edition !== null && edition !== was.edition) state.editions.push({ from: state.horizon, edition });
    }
    for (const contract of this.partition.allContracts()) yield* contract.replan();
  }
}

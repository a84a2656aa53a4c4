import {
  addBusinessDays,
  replacedIds,
  type AdjustmentRules,
  type Day,
  type Figure,
  type Notice,
  type Venue,
} from '@exdate/rules';
import { distinctSorted, getOrAdd, sortedBy } from './collections.ts';
import { Contract } from './contract.ts';
import { freeze } from './freezing.ts';
import { Register } from './notices/register.ts';
import type { Circumstances } from './notices/rulings.ts';
import type { Work } from './outbox.ts';
import type { Partition } from './partition.ts';
import { newContractState, type ContractState, type VenueState } from './store/state.ts';

/** One venue's notices and calendar, and those of its contracts that belong to this partition. */
export class VenueBook implements Circumstances {
  readonly register: Register;
  private readonly byCode = new Map<string, Contract>();

  constructor(
    readonly venue: Venue,
    readonly state: VenueState,
    private readonly partition: Partition,
  ) {
    this.register = new Register(state);
  }

  get closed(): Day {
    return this.state.closed;
  }

  get horizon(): Day {
    return this.state.horizon;
  }

  get window(): number {
    return this.partition.common.settings.window;
  }

  /** Nothing dated before this can bear on a result any more. */
  get floor(): Day {
    return [...this.byCode.values()].reduce(
      (floor, { state }) => (state.frozenBefore < floor ? state.frozenBefore : floor),
      this.horizon,
    );
  }

  get contracts(): Contract[] {
    return sortedBy(this.byCode.values(), ({ state }) => state.code);
  }

  readonly rulesFor = (effective: Day): AdjustmentRules => {
    const number = this.state.editions.findLast(({ from }) => from <= effective)?.edition;
    const edition = this.partition.editions.get(number ?? 0);
    if (!edition)
      throw new Error(`The journal uses edition ${number} of the rules, which this release does not have`);
    return edition.rulesFor(this.venue, effective);
  };

  readonly closes = (isin: string, day: Day): Figure[] => this.partition.shares.closes(isin, day, this.venue);

  contract(code: string): Contract {
    return this.byCode.get(code) ?? this.restore(newContractState(this.venue, code, this.horizon));
  }

  restore(state: ContractState): Contract {
    return getOrAdd(
      this.byCode,
      state.code,
      () => new Contract(state, this, this.partition.shares, this.partition.outbox),
    );
  }

  /** The contracts here whose plan a notice can change, also through the notices that it replaces or is replaced by. */
  concernedBy(notice: Notice): Contract[] {
    const replaced = replacedIds(notice).flatMap((id) => this.register.find(id) ?? []);
    const notices = [notice, ...replaced, ...this.register.replacing(notice.id)];
    const codes = distinctSorted(
      notices.flatMap(({ contracts }) => contracts.flatMap(({ code, becomes }) => [code, becomes ?? code])),
    );
    for (const code of codes) if (this.partition.owns(this.venue, code)) this.contract(code);
    const isins = notices.flatMap(({ underlying }) => underlying.isin ?? []);
    return this.contractsWhere(
      ({ plan }) => codes.some((code) => plan.codes.has(code)) || isins.some((isin) => plan.isins.has(isin)),
    );
  }

  concernedByShare(isin: string): Contract[] {
    return this.register.mentioning(isin).length === 0
      ? []
      : this.contractsWhere(({ plan }) => plan.isins.has(isin));
  }

  *close(date: Day): Work {
    this.state.closed = date;
    for (const contract of this.contracts) yield* contract.replan();

    // Only now, so that a close that skips many days still publishes what fell due on them.
    const horizon = addBusinessDays(this.venue, date, -this.window);
    if (horizon <= this.horizon) return;
    this.state.horizon = horizon;
    for (const contract of this.contracts) {
      // A notice that still waits may have lapsed now, here or in a contract that is renamed into this one.
      const { rulings, codes } = contract.plan;
      if (codes.size > 1 || rulings.some(({ status }) => status === 'waiting')) yield* contract.replan();
      yield* freeze(contract);
    }
  }

  private contractsWhere(test: (contract: Contract) => boolean): Contract[] {
    return sortedBy([...this.byCode.values()].filter(test), ({ state }) => state.code);
  }
}

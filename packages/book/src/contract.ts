import { isOption, seriesKey, type Day } from '@exdate/rules';
import { dropWhere, getOrAdd, sortedBy } from './collections.ts';
import { Ledger } from './ledger.ts';
import { Lineage, shapeOf } from './lineage/lineage.ts';
import type { Line, Remark } from './lines/line.ts';
import type { Surroundings } from './lines/sheet.ts';
import { Maturity } from './maturity.ts';
import { planOf, type Plan } from './notices/plan.ts';
import type { Circumstances } from './notices/rulings.ts';
import type { Step } from './notices/step.ts';
import type { Outbox, Work } from './outbox.ts';
import { valuesKey } from './store/series-values.ts';
import type { Shares } from './store/shares.ts';
import type { ContractState, MaturityState } from './store/state.ts';
import type { ContractView } from './summaries/contract-view.ts';
import { positionsInDoubt } from './summaries/doubts.ts';
import { finalSettlements } from './summaries/final-settlements.ts';
import { orderCancellations } from './summaries/order-cancellations.ts';
import { packageValues } from './summaries/package-values.ts';
import { statuses } from './summaries/statuses.ts';

/** One contract on one venue: its plan, its maturities, and the results that span them. */
export class Contract {
  readonly ledger: Ledger;
  plan: Plan;
  private readonly byExpiry = new Map<Day, Maturity>();

  /** Takes the results that its state implies as published already. */
  constructor(
    readonly state: ContractState,
    readonly known: Circumstances,
    private readonly shares: Shares,
    readonly outbox: Outbox,
  ) {
    this.ledger = new Ledger(state, outbox);
    this.plan = this.reset();
  }

  get maturities(): Maturity[] {
    return sortedBy(this.byExpiry.values(), ({ expiry }) => expiry);
  }

  maturity(expiry: Day): Maturity {
    const known = this.byExpiry.get(expiry);
    if (known) return known;
    const state = { listings: new Map(), arrivals: new Map(), values: new Map() };
    this.state.maturities.set(expiry, state);
    return getOrAdd(this.byExpiry, expiry, () =>
      this.open(expiry, state, this.lineageOf(expiry, state, this.plan)),
    );
  }

  /** Derives everything from the stored state again, and publishes nothing. */
  reset(): Plan {
    const { plan, lineages } = this.decide();
    this.plan = plan;
    dropWhere(this.byExpiry, (expiry) => !this.state.maturities.has(expiry));
    for (const [expiry, state] of this.state.maturities) {
      const lineage = lineages.get(expiry);
      if (lineage) this.byExpiry.set(expiry, this.open(expiry, state, lineage));
    }
    return plan;
  }

  /** Makes the next `reset` derive a maturity whose stored state was rewritten. */
  forget(expiry: Day): void {
    this.byExpiry.delete(expiry);
  }

  /** Works out the plan again and publishes what that changes. */
  *replan(): Work {
    const { plan, lineages } = this.decide();
    this.plan = plan;
    for (const maturity of this.maturities)
      yield* maturity.advance(this.known.closed, lineages.get(maturity.expiry));
    const view = this.view();
    this.summarise('order-cancellations', orderCancellations(view));
    this.summarise('package-values', packageValues(view));
    this.summarise('final-settlements', finalSettlements(view));
    this.publishStatuses();
  }

  /** Follows a fact about one maturity through to the contract. */
  *review(maturity: Maturity, seriesChanged: boolean): Work {
    const { steps, heritages } = this.plan;
    if (heritages.length === 0) return;
    const heldBack = steps.find((step) => step.heldBack);
    if (seriesChanged && (heldBack ?? maturity.lineage.firstRefused)) {
      const refused = firstRefusedIn(this.maturities.map(({ lineage }) => lineage));
      if (refused?.notice !== heldBack?.notice) return yield* this.replan();
    }
    if (seriesChanged && maturity.expiry <= this.known.closed)
      this.summarise('final-settlements', finalSettlements(this.view()));
    if (this.ledger.totalsChanged || maturity.lineage.doubts.length > 0) this.publishStatuses();
  }

  publishStatuses(): void {
    this.summarise('notice-status', statuses(this.view()));
    this.ledger.totalsChanged = false;
  }

  doubts(): Remark[] {
    return this.maturities.flatMap(({ lineage, state }) =>
      sortedBy(lineage.doubts, ({ listing, from }) => `${from} ${seriesKey(listing.series)}`).flatMap(
        (doubt) => positionsInDoubt(doubt, state),
      ),
    );
  }

  /** The plan, and a new lineage for each maturity that it changes. One refused series holds back the lot. */
  private decide(): { plan: Plan; lineages: Map<Day, Lineage> } {
    const { code, frozenBefore, lapsed } = this.state;
    const attempt = (heldBack?: string): ReturnType<Contract['decide']> => {
      const plan = planOf(code, this.known, frozenBefore, { lapsed, heldBack });
      const lineages = new Map<Day, Lineage>();
      for (const [expiry, state] of this.state.maturities) {
        const current = this.byExpiry.get(expiry)?.lineage;
        if (current?.isOutdated || current?.shape !== shapeOf(plan, expiry, state))
          lineages.set(expiry, this.lineageOf(expiry, state, plan));
      }
      return { plan, lineages };
    };
    const hoped = attempt();
    const expiries = [...this.state.maturities.keys()];
    const refused = firstRefusedIn(
      expiries.map((expiry) => hoped.lineages.get(expiry) ?? this.byExpiry.get(expiry)?.lineage),
    );
    return refused ? attempt(refused.notice.id) : hoped;
  }

  private lineageOf(expiry: Day, state: MaturityState, plan: Plan): Lineage {
    return new Lineage(this.state.code, expiry, state, plan);
  }

  private open(expiry: Day, state: MaturityState, lineage: Lineage): Maturity {
    const { known } = this;
    const around: Surroundings = {
      closed: known.closed,
      valuesFor: (series, date) => (state.values.size > 0 && state.values.get(valuesKey(series, date))) || [],
      currencyUnder(id) {
        const notice = known.register.find(id);
        if (!notice) throw new Error(`The journal has a handover under ${id}, but not that notice`);
        return notice.underlying.currency;
      },
    };
    return new Maturity(expiry, state, lineage, around, this.ledger, this.outbox);
  }

  private summarise(group: string, lines: readonly Line[]): void {
    const { summaries } = this.state;
    this.ledger.settle(summaries.get(group)?.values() ?? [], lines);
    if (lines.length > 0) summaries.set(group, new Map(lines.map((line) => [line.id, line])));
    else summaries.delete(group);
  }

  private view(): ContractView {
    const { state, plan, shares, known } = this;
    const governs = (date: Day): boolean =>
      plan.rulings.some(({ notice, step }) => step && !step.heldBack && notice.effective === date);
    const undecided = plan.rulings.filter(
      ({ status, step, notice }) =>
        status === 'scheduled' ||
        (status === 'waiting' && (step !== undefined || !governs(notice.effective))),
    );
    return {
      state,
      plan,
      shares,
      closed: known.closed,
      horizon: known.horizon,
      register: known.register,
      undecided: undecided.map(({ notice }) => notice),
      futureVersions: (expiry) => {
        const nodes = this.byExpiry.get(expiry)?.lineage.generationOn(expiry) ?? [];
        return nodes
          .filter((node) => node.exists && !isOption(node.series))
          .map(({ series }) => series.version);
      },
      doubts: () => this.doubts(),
    };
  }
}

function firstRefusedIn(lineages: readonly (Lineage | undefined)[]): Step | undefined {
  const refused = lineages.flatMap((lineage) => lineage?.firstRefused ?? []);
  return sortedBy(refused, ({ effective }) => effective)[0];
}

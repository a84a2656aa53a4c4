import type { Day, Reason } from '@exdate/rules';
import { dropWhere, getOrAdd, pairedById } from '../collections.ts';
import { accountOf, memberOf, stemFor, type Holder } from '../holder.ts';
import {
  isPaymentTemplate,
  type HolderTemplate,
  type ResultTemplate,
  type SingleTemplate,
} from '../result-template.ts';
import type { Own, Result, ResultTopic } from '../results.ts';
import type { Holding } from '../series/node.ts';
import type { ContractState, VenueState } from '../store/state.ts';
import { toDay } from '../store/statements.ts';
import { isSameResult, netLots, saysTheSame } from './comparison.ts';
import { StandingBreaks } from './standing-breaks.ts';
import { Invariants } from './invariants.ts';
import type { OutputBuffer } from './output-buffer.ts';
import { RunningTotals } from './totals.ts';

/** What a ledger needs of the edition in force. */
export interface LedgerRules {
  readonly sortKey: (reason: Reason) => string;
  readonly enforcesInvariants: boolean;
}

export function positionColumns(holder: Holder, { long, short, day, origin }: Holding): Own['positions'] {
  const member = memberOf(holder);
  const account = member === null ? holder : accountOf(holder);
  return { account, long, short, as_of: toDay(day), member, account_type: origin.accountType ?? null };
}

/** Turns what stood and what should stand into one contract's bookings and reversals. */
export class Ledger {
  readonly totals: RunningTotals;
  readonly invariants: Invariants;
  readonly breaks: StandingBreaks;

  constructor(
    private readonly state: ContractState,
    readonly output: OutputBuffer,
    edition: () => LedgerRules,
    venue: Pick<VenueState, 'windowStart'>,
  ) {
    this.totals = new RunningTotals(state.published.totals, (reason) => edition().sortKey(reason));
    this.invariants = new Invariants(state, () => edition().enforcesInvariants);
    this.breaks = new StandingBreaks(state, output, venue);
  }

  /** For results that stand once. */
  publishDifference(was: Iterable<SingleTemplate>, is: Iterable<SingleTemplate>): void {
    for (const [before, after] of pairedById(was, is)) {
      const template = after ?? before;
      if (template?.topic === 'break') {
        this.breaks.set('series', template.id, after?.topic === 'break' ? after.shared : undefined);
        continue;
      }
      if (!template || (before && after && saysTheSame(before, after))) continue;
      if (template.topic === 'remark') {
        if (after) this.totals.addRemark(template.shared);
        else this.totals.removeRemark(template.shared);
        continue;
      }
      if (before?.topic === 'series-adjustments') this.totals.count(before.shared.notice, 'series', -1);
      if (after?.topic === 'series-adjustments') this.totals.count(after.shared.notice, 'series', 1);
      const revision = this.nextRevision(template, '', before !== undefined);
      this.publish(template, {}, after ? 'booking' : 'reversal', revision);
    }
  }

  /** For a group of results that span the contract. These are stored, so what stood need not be given. */
  publishSummaries(group: string, templates: readonly SingleTemplate[]): void {
    const { summaries } = this.state.published;
    this.publishDifference(summaries.get(group)?.values() ?? [], templates);
    if (templates.length > 0) summaries.set(group, new Map(templates.map((each) => [each.id, each])));
    else summaries.delete(group);
  }

  /** For one account's result. Either side may lack the template, or the holding. */
  publishHolderDifference(
    holder: Holder,
    was: HolderTemplate | undefined,
    had: Holding | undefined,
    is: HolderTemplate | undefined,
    has: Holding | undefined,
  ): void {
    const stood = was !== undefined && had !== undefined;
    const stands = is !== undefined && has !== undefined;
    if (stood && stands && isSameResult(was, had, is, has)) return;
    if (stood) this.count(was, had, -1);
    // Money is never edited: it is reversed, and booked again.
    if (stood && (!stands || isPaymentTemplate(was))) this.enter(was, holder, had, 'reversal', true);
    if (stands) this.count(is, has, 1);
    if (stands) this.enter(is, holder, has, 'booking', stood);
  }

  /** Lets go of what it remembers of the results before a day. */
  forgetBefore(day: Day): void {
    const { revisions, payments, summaries } = this.state.published;
    this.breaks.review();
    dropWhere(revisions, (date) => date < day);
    dropWhere(payments, (date) => date < day);
    for (const templates of summaries.values()) dropWhere(templates, (_, { date }) => date < day);
  }

  private count(template: HolderTemplate, held: Holding, sign: 1 | -1): void {
    this.invariants.countLots(template, held, sign);
    if (template.topic === 'position-adjustments')
      this.totals.count(template.shared.notice, 'positions', sign);
  }

  private enter(
    template: HolderTemplate,
    holder: Holder,
    held: Holding,
    entry: Result['entry'],
    stood: boolean,
  ): void {
    if (template.topic === 'positions')
      return this.publish(template, positionColumns(holder, held), entry, this.output.nextPositionRevision());
    const { long, short, origin } = held;
    const member = memberOf(holder);
    const account = member === null ? holder : accountOf(holder);
    const account_type = origin.accountType ?? null;
    const revision = this.nextRevision(template, holder, stood);
    const { multiple } = template;
    const isBooking = entry === 'booking';
    if (template.topic === 'position-adjustments') {
      const own = {
        account,
        long,
        short,
        adjusted_long: long * multiple,
        adjusted_short: short * multiple,
        member,
        account_type,
      };
      return this.publish(template, own, entry, revision);
    }
    if (template.topic === 'journal') {
      const lots = isBooking ? { long: long * multiple, short: short * multiple } : { long: 0, short: 0 };
      const whose = { member: member ?? undefined, accountType: origin.accountType, source: origin.source };
      const own = { account, ...lots, revision, ...whose, keptThrough: held.keptThrough };
      const fact = { type: 'handover', ...template.shared, ...own } as const;
      return this.output.add({ topic: 'journal', fact });
    }
    const net_lots = netLots(template, held);
    const due = template.payout.amountFor(net_lots);
    const amount = isBooking ? due : -due;
    this.invariants.paymentIsMirrored(template, holder, revision, isBooking, amount);
    this.totals.addPayment(template, amount, isBooking);
    this.publish(template, { account, net_lots, amount, member, account_type }, entry, revision);
  }

  private publish(
    { topic, id, shared }: Extract<ResultTemplate, { topic: ResultTopic }>,
    own: Own[ResultTopic],
    entry: Result['entry'],
    revision: number,
  ): void {
    const { factIndex } = this.output;
    const stem = 'account' in own ? stemFor(id, own.member) : id;
    const account = 'account' in own ? own.account : '';
    // The template pairs `topic` with `shared`, and the caller with `own`; the checker cannot follow both.
    this.output.add({ topic, id: stem + account, stem, revision, entry, factIndex, own, shared } as Result);
  }

  private nextRevision(template: ResultTemplate, account: string, stood: boolean): number {
    this.invariants.revisionRises(template, account);
    const { revisions } = this.state.published;
    const revision = (revisions.get(template.date)?.get(template.id)?.get(account) ?? Number(stood)) + 1;
    if (revision > 1) {
      const onDate = getOrAdd(revisions, template.date, () => new Map<string, Map<string, number>>());
      getOrAdd(onDate, template.id, () => new Map<string, number>()).set(account, revision);
    }
    return revision;
  }
}

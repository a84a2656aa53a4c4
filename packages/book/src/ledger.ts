import type { Cents } from '@exdate/rules';
import { getOrAdd, placeIn } from './collections.ts';
import type { Holding } from './lineage/node.ts';
import {
  agree,
  isPaymentLine,
  paired,
  type AccountLine,
  type Line,
  type PaymentLine,
  type Remark,
} from './lines/line.ts';
import type { Outbox } from './outbox.ts';
import type { Own, Result, ResultTopic } from './results.ts';
import { newTally, type ContractState, type Tally } from './store/state.ts';
import { toDay } from './store/statements.ts';

type Entry = Result['entry'];
type AnyLine = Line | AccountLine;

/** Publishes the difference between what stood and what should, and keeps one contract's control totals. */
export class Ledger {
  /** Whether a total or a remark has changed since the statuses were last drawn up. */
  totalsChanged = false;

  constructor(
    private readonly state: ContractState,
    private readonly outbox: Outbox,
  ) {}

  /** For lines that stand once. */
  settle(was: Iterable<Line>, is: Iterable<Line>): void {
    for (const [before, after] of paired(was, is)) {
      const line = after ?? before;
      if (!line || (before && after && agree(before, after))) continue;
      if (line.topic === 'remark') {
        this.remark(line.shared, after !== undefined);
        continue;
      }
      if (line.topic === 'series-adjustments') {
        for (const [side, sign] of [
          [before, -1],
          [after, 1],
        ] as const) {
          if (side) this.tally(side.shared.notice).series += sign;
        }
      }
      this.post(line, '', {}, after ? 'booking' : 'reversal', this.revise(line, '', before !== undefined));
    }
  }

  /** For one account's result on one line. Either side may lack the line, or the holding. */
  settleAccount(
    account: string,
    was: AccountLine | undefined,
    had: Holding | undefined,
    is: AccountLine | undefined,
    has: Holding | undefined,
  ): void {
    const stood = was !== undefined && had !== undefined;
    const stands = is !== undefined && has !== undefined;
    if (stood && stands && isSame(was, had, is, has)) return;
    if (stood) this.count(was, had, -1);
    // Money is never edited: it is reversed, and booked again.
    if (stood && (!stands || isPaymentLine(was))) this.enter(was, account, had, 'reversal', true);
    if (stands) this.count(is, has, 1);
    if (stands) this.enter(is, account, has, 'booking', stood);
  }

  remark({ notice, kind, text }: Remark, stands: boolean): void {
    const texts = this.tally(notice)[kind];
    const at = placeIn(texts, text);
    if (stands) texts.splice(at, 0, text);
    else if (texts.splice(at, 1)[0] !== text)
      throw new Error(`A remark was taken back that never stood: ${text}`);
  }

  private enter(line: AccountLine, account: string, held: Holding, entry: Entry, stood: boolean): void {
    const { long, short } = held;
    if (line.topic === 'positions') {
      return this.post(
        line,
        account,
        { account, long, short, as_of: toDay(held.day) },
        entry,
        this.outbox.nextPositionRevision(),
      );
    }
    const revision = this.revise(line, account, stood);
    const { multiple } = line;
    if (line.topic === 'position-adjustments') {
      return this.post(
        line,
        account,
        { account, long, short, adjusted_long: long * multiple, adjusted_short: short * multiple },
        entry,
        revision,
      );
    }
    if (line.topic === 'journal') {
      const lots =
        entry === 'booking' ? { long: long * multiple, short: short * multiple } : { long: 0, short: 0 };
      return this.outbox.relay({ type: 'handover', account, ...lots, revision, ...line.shared });
    }
    const amount = amountOf(line, held);
    this.post(
      line,
      account,
      { account, net_lots: netLots(line, held), amount: entry === 'booking' ? amount : -amount },
      entry,
      revision,
    );
  }

  private post(
    line: Extract<AnyLine, { topic: ResultTopic }>,
    account: string,
    own: Own[ResultTopic],
    entry: Entry,
    revision: number,
  ): void {
    const { topic, shared } = line;
    // The line pairs `topic` with `shared`, and the caller with `own`; the checker cannot follow both.
    this.outbox.publish({
      topic,
      id: line.id + account,
      stem: line.id,
      revision,
      entry,
      factIndex: this.outbox.factIndex,
      own,
      shared,
    } as Result);
  }

  private revise(line: AnyLine, account: string, stood: boolean): number {
    const { revisions } = this.state;
    const revision = (revisions.get(line.date)?.get(line.id)?.get(account) ?? Number(stood)) + 1;
    if (revision > 1) {
      const onDate = getOrAdd(revisions, line.date, () => new Map<string, Map<string, number>>());
      getOrAdd(onDate, line.id, () => new Map<string, number>()).set(account, revision);
    }
    return revision;
  }

  private count(line: AccountLine, held: Holding, sign: 1 | -1): void {
    if (line.topic === 'position-adjustments') this.tally(line.shared.notice).positions += sign;
    if (!isPaymentLine(line)) return;
    const tally = this.tally(line.shared.notice);
    const amount = amountOf(line, held);
    const size = amount < 0n === sign < 0 ? amount : -amount;
    if (line.topic === 'variation-margin') tally[amount < 0n ? 'marginPaid' : 'marginReceived'] += size;
    else tally[amount < 0n ? 'paid' : 'received'] += size;
  }

  private tally(notice: string): Tally {
    this.totalsChanged = true;
    return getOrAdd(this.state.tallies, notice, newTally);
  }
}

function netLots({ multiple }: PaymentLine, { long, short }: Holding): number {
  return (long - short) * multiple;
}

function amountOf(line: PaymentLine, held: Holding): Cents {
  return line.payout.amountFor(netLots(line, held));
}

function isSame(was: AccountLine, had: Holding, is: AccountLine, has: Holding): boolean {
  if (!agree(was, is)) return false;
  if (isPaymentLine(was) && isPaymentLine(is))
    return netLots(was, had) === netLots(is, has) && amountOf(was, had) === amountOf(is, has);
  if (had.long !== has.long || had.short !== has.short) return false;
  return was.topic === 'positions' || is.topic === 'positions'
    ? had.day === has.day
    : was.multiple === is.multiple;
}

import {
  getOrAdd,
  holderName,
  holderOf,
  isPayment,
  NEED_APPROVAL,
  RESULT_TOPICS,
  seriesOf,
  type InputFact,
  type Override,
  type Result,
  type ResultTopic,
  type StandingResult,
} from '@exdate/book';
import { formatCents, seriesName, type Cents } from '@exdate/rules';
import type { Deployment } from '@exdate/runtime';
import { dateOf } from './explain/evidence.ts';
import { headline } from './explain/steps.ts';
import { Collected, Sandbox } from './sandbox.ts';
import type { View } from './standing.ts';

/** A result, on one side of a change. */
export interface ResultSummary {
  readonly id: string;
  /** Its series, or else its contract. */
  readonly subject: string;
  readonly figure: string;
}

/** Null on the side where the result does not stand. */
export interface ResultChange {
  readonly topic: ResultTopic;
  readonly venue: string;
  readonly notice: string | null;
  readonly account: string | null;
  readonly before: ResultSummary | null;
  readonly after: ResultSummary | null;
}

/** The payments that change in one currency. Money is a decimal string. */
export interface MoneyChange {
  readonly currency: string;
  readonly reversals: number;
  readonly bookings: number;
  /** What the accounts pay and receive over and above what stands, each account netted. */
  readonly paid: string;
  readonly received: string;
  readonly net: string;
}

/** What some facts would change on the live book. */
export interface Preview {
  readonly changes: readonly ResultChange[];
  readonly money: readonly MoneyChange[];
  /** The live book's lots. */
  readonly lots: Readonly<Record<'before' | 'after', { long: number; short: number }>>;
  /** Why the book would refuse any of them. */
  readonly rejected: readonly string[];
}

/** With a second approver for all, a fact and the approval that it would need. Otherwise the fact alone. */
export function approved({ settings }: Sandbox, fact: InputFact): InputFact[] {
  if (
    !settings?.approveAll ||
    (fact.type === 'override' ? fact.action === 'approve' : !NEED_APPROVAL.includes(fact.type))
  )
    return [fact];
  const trial = { type: 'override', by: '', reason: '' } as const;
  const override: Override =
    fact.type === 'override' ? fact : { ...trial, id: 'trial', action: 'send', facts: [fact] };
  return [
    override,
    {
      ...trial,
      id: `${override.id} approved`,
      by: `not ${override.by}`,
      action: 'approve',
      target: override.id,
    },
  ];
}

/** It only reads the log. `view` is the book after the facts, and `edition` the one before them. */
export async function preview(
  deployment: Deployment,
  facts: readonly InputFact[],
): Promise<Preview & { view: View; edition: number }> {
  const standing = new Collected();
  const [published, rejected]: [Result[], string[]] = [[], []];
  let isReplaying = true;
  const sandbox = await Sandbox.open(deployment, {
    take(output) {
      if (output.topic === 'rejects') return void (isReplaying || rejected.push(output.reason));
      if (isReplaying) standing.add(output);
      else published.push(output);
    },
  });
  for (const partition of deployment.partitions) await sandbox.replay(partition);
  await sandbox.deliverHandovers();

  const { edition } = sandbox;
  isReplaying = false;
  for (const fact of facts) for (const each of approved(sandbox, fact)) await sandbox.send(each);
  await sandbox.deliverHandovers();

  const changes: ResultChange[][] = [];
  for (const topic of RESULT_TOPICS) {
    const latest = new Map(published.filter((each) => each.topic === topic).map((each) => [each.id, each]));
    const before: StandingResult[] = [];
    for (const result of latest.size > 0 ? await standing.view(topic) : [])
      if (latest.has(result.id)) before.push(result);
    changes.push(
      changesBetween(
        before,
        [...latest.values()].filter(({ entry }) => entry === 'booking'),
      ),
    );
  }
  const before = lotsIn(await standing.view('positions'));
  for (const result of published) standing.add(result);
  const lots = { before, after: lotsIn(await standing.view('positions')) };
  return { changes: changes.flat(), money: moneyIn(published), lots, rejected, view: standing.view, edition };
}

function lotsIn(positions: Iterable<StandingResult<'positions'>>): { long: number; short: number } {
  const lots = { long: 0, short: 0 };
  for (const { own } of positions) {
    lots.long += own.long;
    lots.short += own.short;
  }
  return lots;
}

/**
 * A new strike gives a result a new id. So results are paired by their id, or else in the order of their
 * strikes, where an account has as many of one kind on each side.
 */
function changesBetween(before: readonly StandingResult[], after: readonly StandingResult[]): ResultChange[] {
  const [oldIds, newIds] = [before, after].map((side) => new Set(side.map(({ id }) => id)));
  const groups = new Map<string, [StandingResult[], StandingResult[]]>();
  const groupOf = (result: StandingResult): [StandingResult[], StandingResult[]] =>
    getOrAdd(groups, oldIds?.has(result.id) && newIds?.has(result.id) ? result.id : kindOf(result), () => [
      [],
      [],
    ]);
  for (const result of before) groupOf(result)[0].push(result);
  for (const result of after) groupOf(result)[1].push(result);

  const strike = ({ shared }: StandingResult): number => ('strike' in shared ? Number(shared.strike) : 0);
  return [...groups.values()].flatMap((sides) => {
    const [was = [], is = []] = sides.map((side) => side.sort((a, b) => strike(a) - strike(b)));
    if (was.length === is.length) return was.flatMap((result, at) => changeOf(result, result, is[at]));
    return [
      ...was.flatMap((each) => changeOf(each, each, undefined)),
      ...is.flatMap((each) => changeOf(each, undefined, each)),
    ];
  });
}

function kindOf(result: StandingResult): string {
  const { shared, own, id } = result;
  if (!('lot_size' in shared)) return id;
  const date = result.topic === 'positions' ? '' : dateOf(result);
  return [
    shared.venue,
    shared.contract,
    shared.expiry,
    shared.put_call,
    date,
    'account' in own ? holderOf(own) : '',
  ].join();
}

/** A status that only gains its codes is no change to look at. */
function changeOf(
  { topic, shared, own }: StandingResult,
  was?: StandingResult,
  is?: StandingResult,
): ResultChange[] {
  const [before = null, after = null] = [was, is].map((result) => result && summaryOf(result));
  if (
    (topic === 'notice-status' || topic === 'breaks' || topic === 'positions') &&
    JSON.stringify(before) === JSON.stringify(after)
  )
    return [];
  const [notice, account] = [
    'notice' in shared ? shared.notice : null,
    'account' in own ? holderName(holderOf(own)) : null,
  ];
  return [{ topic, venue: shared.venue, notice, account, before, after }];
}

function summaryOf(result: StandingResult): ResultSummary {
  const { id, shared } = result;
  const remarks =
    'waiting_for' in shared
      ? [...shared.waiting_for.map((what) => `waits for ${what}`), ...shared.warnings]
      : 'message' in shared
        ? [shared.message]
        : [];
  return {
    id,
    subject:
      'lot_size' in shared ? seriesName(seriesOf(shared)) : result.topic === 'breaks' ? id : shared.contract,
    figure: [headline(result), ...remarks.sort()].join('; '),
  };
}

function moneyIn(published: readonly Result[]): MoneyChange[] {
  const byCurrency = new Map<string, { reversals: number; bookings: number; accounts: Map<string, Cents> }>();
  for (const { shared, own, entry } of published.filter(isPayment)) {
    const sums = getOrAdd(byCurrency, shared.currency, () => ({
      reversals: 0,
      bookings: 0,
      accounts: new Map<string, Cents>(),
    }));
    sums[entry === 'booking' ? 'bookings' : 'reversals'] += 1;
    sums.accounts.set(holderOf(own), (sums.accounts.get(holderOf(own)) ?? 0n) + own.amount);
  }
  return [...byCurrency].map(([currency, { accounts, ...counts }]) => {
    const total = (sign: bigint): Cents =>
      [...accounts.values()].reduce((sum, amount) => (amount * sign > 0n ? sum + amount * sign : sum), 0n);
    const [paid, received] = [total(-1n), total(1n)];
    return {
      currency,
      ...counts,
      paid: formatCents(paid),
      received: formatCents(received),
      net: formatCents(received - paid),
    };
  });
}

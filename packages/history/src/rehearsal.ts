import { seriesOf, type Fact, type PriceFact, type Result } from '@exdate/book';
import { adjustmentRules, isOption, methodOf, type Figure, type Notice } from '@exdate/rules';
import { journalledReference, type Deployment } from '@exdate/runtime';
import { journalFrom, startsIn } from './checkpoints/starts.ts';
import { latestPrices } from './latest-prices.ts';
import { lotRange, type LotRange } from './lot-range.ts';
import { NotInHistory } from './not-in-history.ts';
import { approved } from './preview.ts';
import type { Journalled } from './reading.ts';
import { Collected, Sandbox } from './sandbox.ts';
import type { View } from './standing.ts';

export interface RehearsalRequest {
  readonly notice: Notice;
  /** Takes the place of the notice's cum price, and of its ratio. */
  readonly cumPrice?: Figure;
  /** Before the cum day's settlement prices exist, lets each series' latest price stand in. */
  readonly latestPrices?: boolean;
  /** Leaves out the contracts that the notice does not touch, which is quicker on a large book. */
  readonly onlyItsContracts?: boolean;
}

export interface Rehearsal {
  /** As it was tried. */
  readonly notice: Notice;
  readonly view: View;
  readonly lotRanges: readonly LotRange[];
  /** How many series were given an earlier day's price. */
  readonly pricesCarried: number;
  /** The journal's settings, holidays and terms of its contracts, for an explanation. */
  readonly reference: readonly Fact[];
}

/** What a notice would do to the live book once its cum day closed. It only reads the log. */
export async function rehearse(deployment: Deployment, trial: RehearsalRequest): Promise<Rehearsal> {
  const notice = withTrialPrice(trial);
  const { venue } = notice;
  const cumDay = (await journalledReference(deployment)).cumDayOf(notice);
  const collected = new Collected();
  let refusal: string | undefined;
  const codes = new Set(notice.contracts.flatMap(({ code, becomes }) => [code, becomes ?? code]));
  // A contract that was renamed into one of these holds some of its positions' history.
  const contracts = trial.onlyItsContracts ? await withFormerCodes(deployment, notice, codes) : undefined;
  const isOther = ({ fact }: Journalled): boolean =>
    fact.type !== 'notice' || fact.notice.venue !== venue || fact.notice.id !== notice.id;
  const sandbox = await Sandbox.open(deployment, {
    ...(contracts && { venue, contracts }),
    mayFollow: isOther,
    take(output) {
      if (output.topic !== 'rejects') collected.add(output);
      else if (output.fact.type === 'notice' && output.fact.notice === notice) refusal = output.reason;
    },
  });

  const reference: Fact[] = [];
  const isReference = (fact: Fact): boolean =>
    fact.type === 'settings' ||
    (fact.type === 'holiday' && fact.venue === venue) ||
    (fact.type === 'contract-terms' && fact.venue === venue && codes.has(fact.contract));
  const isWanted = (entry: Journalled): boolean =>
    'series' in entry.fact ? (contracts?.has(entry.fact.series.contract) ?? true) : isOther(entry);
  for (const partition of deployment.partitions) {
    const note = (fact: Fact): void => {
      if (partition === 0 && isReference(fact)) reference.push(fact);
    };
    for (const { fact } of sandbox.lastingFacts(partition)) note(fact);
    await sandbox.replay(partition, isWanted, Infinity, note);
  }

  // A rehearsal waits for no second person, and closes the cum day however far ahead it is.
  const unguarded = {
    type: 'settings',
    window: null,
    secondApprover: false,
    edition: null,
    strict: false,
  } as const;
  for (const fact of approved(sandbox, unguarded)) await sandbox.send(fact);
  const own = sandbox.contracts.filter((contract) => contract.venue === venue && codes.has(contract.code));
  const carried = trial.latestPrices
    ? await stalePrices(await latestPrices(deployment, own, cumDay), collected.view, notice, cumDay)
    : [];
  for (const price of carried) await sandbox.send({ ...price, date: cumDay });
  await sandbox.send({ type: 'notice', notice });
  if (refusal !== undefined) throw new NotInHistory(`This notice would be rejected. ${refusal}.`);
  await sandbox.send({ type: 'day-close', venue, date: cumDay });
  await sandbox.deliverHandovers();
  return {
    notice,
    view: collected.view,
    lotRanges: await lotRanges(notice, collected.view),
    pricesCarried: carried.length,
    reference,
  };
}

function withTrialPrice({ notice, cumPrice }: RehearsalRequest): Notice {
  if (cumPrice === undefined || cumPrice === notice.cumPrice) return notice;
  const tried = { ...notice, cumPrice, ratio: undefined, factor: undefined };
  if (methodOf(tried, adjustmentRules(notice.venue, notice.effective)).name !== 'unknown') return tried;
  throw new NotInHistory(
    `${notice.id} gives no terms, so a trial cum price cannot change its ratio. Add the terms, or rehearse it as it is.`,
  );
}

async function withFormerCodes(
  deployment: Deployment,
  { venue }: Notice,
  codes: ReadonlySet<string>,
): Promise<Set<string>> {
  const { value: start } = await startsIn(deployment, 0).next();
  const renames: { code: string; becomes?: string }[] = [];
  for await (const page of journalFrom(deployment, 0, start)) {
    for (const { fact } of page)
      if (fact.type === 'notice' && fact.notice.venue === venue) renames.push(...fact.notice.contracts);
  }
  const all = new Set(codes);
  for (const code of all) for (const rename of renames) if (rename.becomes === code) all.add(rename.code);
  return all;
}

/** A price from before an earlier adjustment is of a series that no longer exists, so it is not carried. */
async function stalePrices(
  latest: readonly PriceFact[],
  view: View,
  notice: Notice,
  cumDay: string,
): Promise<PriceFact[]> {
  const applied = [...(await view('notice-status'))]
    .map(({ shared }) => shared)
    .filter(({ in_effect, venue }) => in_effect && venue === notice.venue);
  return latest.filter(
    ({ date, series }) =>
      date < cumDay &&
      !applied.some(
        ({ contract, effective }) => contract === series.contract && date < effective && effective <= cumDay,
      ),
  );
}

async function lotRanges(notice: Notice, view: View): Promise<LotRange[]> {
  const own = async <T extends 'notice-status' | 'series-adjustments'>(
    topic: T,
  ): Promise<Result<T>['shared'][]> =>
    [...(await view(topic))]
      .map(({ shared }) => shared)
      .filter((shared) => shared.notice === notice.id && shared.venue === notice.venue);
  const cumPrice =
    (await own('notice-status')).find((status) => status.cum_price !== null)?.cum_price ?? null;
  if (cumPrice === null) return [];
  const series = (await own('series-adjustments')).filter(({ ratio }) => ratio !== null).map(seriesOf);
  const lots = new Map(series.map((each) => [`${each.lotSize} ${isOption(each)}`, each]));
  const ranges = [...lots.values()].flatMap((each) => lotRange(notice, each, cumPrice) ?? []);
  const distinct = new Map(ranges.map((range) => [JSON.stringify(range), range]));
  return [...distinct.values()].sort((a, b) => Number(a.lotSize) - Number(b.lotSize));
}

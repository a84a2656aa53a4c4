import { seriesKey, type Day } from '@exdate/rules';
import { distinctSorted, dropWhere } from './collections.ts';
import type { Contract } from './contract.ts';
import { fold } from './lineage/fold.ts';
import { sourcesOf } from './notices/cases.ts';
import type { Work } from './outbox.ts';
import { toDayNumber, trimmed } from './store/statements.ts';

/** Names a rename in `endedRenames`, on both of its sides. */
export function renameKey(from: string, to: string, date: Day): string {
  return `${from} ${to} ${date}`;
}

/** Makes final what has left the correction window, and lets go of its history. This bounds the state. */
export function* freeze(contract: Contract): Work {
  yield* lapseHeldBack(contract);
  const { state, plan, ledger } = contract;
  const awaited = awaitedRenames(contract);
  endOwnRenames(contract, awaited);

  let day = distinctSorted([contract.known.horizon, ...awaited])[0] ?? state.frozenBefore;
  // Statements on former terms can be read only while the series that they came from are known.
  for (let moved = true; moved;) {
    const open = plan.formerTerms.find(({ from, lastDay }) => from < day && day <= lastDay);
    moved = open !== undefined;
    day = open?.from ?? day;
  }
  if (day <= state.frozenBefore) return;

  const wasOpen = (effective: Day): boolean => effective >= state.frozenBefore && effective < day;
  const passed = [...plan.rulings, ...plan.inherited]
    .map(({ notice }) => notice)
    .filter(({ effective }) => wasOpen(effective));
  for (const { id, effective } of passed) {
    for (const { date, text } of state.conflicts)
      if (date <= effective) ledger.remark({ notice: id, kind: 'warnings', text }, true);
  }
  for (const doubt of contract.doubts())
    if (passed.some(({ id }) => id === doubt.notice)) ledger.remark(doubt, true);

  const endsFormerTerms = plan.formerTerms.some(({ from }) => from < day);
  let rewritten = false;
  for (const { expiry, state: maturity, lineage } of contract.maturities) {
    dropWhere(maturity.values, (_, [first]) => first === undefined || first.date < day);
    const hasHistory = endsFormerTerms || lineage.starts.slice(1).some((start) => start < day);
    if (expiry < day) state.maturities.delete(expiry);
    else if (hasHistory) fold(maturity, lineage, day);
    else continue;
    contract.forget(expiry);
    rewritten = true;
  }
  state.frozenBefore = day;
  forgetFinal(contract, day);
  if (rewritten || passed.length > 0) contract.reset();
  contract.publishStatuses();
}

/** A ratio that was never bookable stops holding up the adjustments behind it. */
function* lapseHeldBack(contract: Contract): Work {
  for (;;) {
    const step = contract.plan.steps.find(
      ({ heldBack, effective }) => heldBack && effective < contract.known.horizon,
    );
    if (!step) return;
    contract.state.lapsed.set(step.notice.id, [
      ...(contract.state.tallies.get(step.notice.id)?.waiting ?? []),
    ]);
    yield* contract.replan();
  }
}

/** A handover is never too late, so its date stays open here until the sender says that it has finished. */
function awaitedRenames({ state, known }: Contract): Day[] {
  return known.register
    .renamingTo(state.code)
    .filter((notice) =>
      sourcesOf(notice, state.code).some(
        (from) => !state.endedRenames.has(renameKey(from, state.code, notice.effective)),
      ),
    )
    .map(({ effective }) => effective);
}

function endOwnRenames({ state, known, outbox }: Contract, awaited: readonly Day[]): void {
  const { venue, code: from, endedRenames } = state;
  for (const { effective: date, contracts } of known.register.naming(from)) {
    const contract = contracts.find(({ code }) => code === from)?.becomes;
    if (contract === undefined || date >= known.horizon || awaited.some((earlier) => earlier < date))
      continue;
    if (endedRenames.has(renameKey(from, contract, date))) continue;
    endedRenames.add(renameKey(from, contract, date));
    outbox.relay({ type: 'handover-end', venue, contract, from, date });
  }
}

function forgetFinal({ state }: Contract, day: Day): void {
  dropWhere(state.revisions, (date) => date < day);
  for (const lines of state.summaries.values()) dropWhere(lines, (_, { date }) => date < day);
  state.conflicts = state.conflicts.filter(({ date }) => date >= day);
  for (const [date, closings] of state.closings) {
    if (date >= day) continue;
    state.closings.delete(date);
    for (const { series, account } of closings) {
      const accounts = state.maturities.get(series.expiry)?.listings.get(seriesKey(series))?.accounts;
      const kept = trimmed(accounts?.get(account) ?? [], toDayNumber(day));
      if (kept.length > 0) accounts?.set(account, kept);
      else accounts?.delete(account);
    }
  }
}

import type { Notice } from '@exdate/rules';
import { distinctSorted } from '../collections.ts';
import { line, type Line, type Remark } from '../lines/line.ts';
import { isinsIn } from '../notices/heritage.ts';
import type { Ruling } from '../notices/rulings.ts';
import type { NoticeStatus } from '../results.ts';
import { LATEST, newTally } from '../store/state.ts';
import type { ContractView } from './contract-view.ts';

const MOST_LISTED = 20;

export function statuses(view: ContractView): Line[] {
  const { state, plan } = view;
  const doubts = view.doubts();
  return [...plan.rulings, ...plan.inherited].map((ruling) => {
    const own = doubts.filter(({ notice }) => notice === ruling.notice.id);
    return line(
      'notice-status',
      `${state.venue}:${state.code}:${ruling.notice.id}`,
      LATEST,
      statusOf(ruling, own, view),
    );
  });
}

function statusOf(ruling: Ruling, doubts: readonly Remark[], view: ContractView): NoticeStatus {
  const { notice, method, step } = ruling;
  const { state, register } = view;
  const tally = state.tallies.get(notice.id) ?? newTally();
  const waits = tally.waiting.length + doubts.length > 0;
  const conflicts = state.conflicts.filter(
    ({ date }) => date <= notice.effective && notice.effective >= state.frozenBefore,
  );
  const warnings = [
    ...ruling.warnings,
    ...conflicts.map(({ text }) => text),
    ...unheededNotices(notice, view),
  ];

  return {
    notice: notice.id,
    venue: state.venue,
    contract: state.code,
    status: waits ? 'waiting' : ruling.status,
    in_effect: ruling.inEffect,
    notice_status: notice.status,
    superseded_by: ruling.supersededBy?.id ?? null,
    kind: notice.action.kind,
    underlying: notice.underlying.name ?? null,
    isin: notice.underlying.isin ?? null,
    issued: notice.issued,
    effective: notice.effective,
    method: step?.method.name ?? null,
    cum_price: ruling.cumPrice ?? null,
    ratio: method?.name === 'ratio' ? method.ratio : null,
    working: workingOf(ruling),
    submitted_by: notice.submittedBy ?? null,
    approved_by: register.approverOf(notice) ?? null,
    waiting_for: listed([...ruling.waitingFor, ...doubts.map(({ text }) => text)], tally.waiting),
    warnings: listed(warnings, tally.warnings),
    series_adjusted: tally.series,
    positions_adjusted: tally.positions,
    currency: notice.underlying.currency,
    paid: tally.paid,
    received: tally.received,
    net: tally.received - tally.paid,
    margin_paid: tally.marginPaid,
    margin_received: tally.marginReceived,
    margin_net: tally.marginReceived - tally.marginPaid,
  };
}

function workingOf({ method, step }: Ruling): string | null {
  if (method?.name === 'none') return method.why;
  if (step?.delivers && step.method.name !== 'ratio' && step.method.name !== 'close-out') {
    const { components, cash } = step.delivers;
    return [
      ...components.map(({ weight, isin }) => `${weight} ${isin}`),
      ...(cash === '0' ? [] : [`${cash} in cash`]),
    ].join(' + ');
  }
  return method?.name === 'ratio' ? method.working : null;
}

/** A notice adjusts only the contracts that it names, even when it is about a share in this one's package. */
function unheededNotices(notice: Notice, { plan, register, state }: ContractView): string[] {
  const heritage = plan.heritages.at(-1);
  if (heritage?.notice !== notice.id || !heritage.basis.package || heritage.ended) return [];
  return isinsIn(heritage.basis).flatMap((isin) =>
    register
      .mentioning(isin)
      .filter(
        (other) =>
          other.underlying.isin === isin &&
          other.effective > notice.effective &&
          other.status !== 'cancelled',
      )
      .filter(
        (other) => !register.replacerOf(other) && !other.contracts.some(({ code }) => code === state.code),
      )
      .map(
        ({ id, action }) =>
          `${id} is a ${action.kind} of ${isin} that does not name ${state.code}, so the package is unchanged`,
      ),
  );
}

function listed(first: readonly string[], sorted: readonly string[]): string[] {
  const shown = [...distinctSorted(first), ...new Set(sorted.slice(0, MOST_LISTED))].slice(0, MOST_LISTED);
  const more = first.length + sorted.length - MOST_LISTED;
  return more > 0 ? [...shown, `and ${more} more`] : shown;
}

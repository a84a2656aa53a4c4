import {
  cumDayOf,
  methodOf,
  type AdjustmentRules,
  type Day,
  type Figure,
  type Method,
  type Notice,
  type NoticeContract,
  type Venue,
} from '@exdate/rules';
import { distinctSorted } from '../collections.ts';
import type { Status } from '../results.ts';
import type { Contest } from './governing.ts';
import { afterStep, changeTo, type Heritage } from './heritage.ts';
import type { Register } from './register.ts';
import type { Step } from './step.ts';

/** What is known about a venue, as far as its notices need it. */
export interface Circumstances {
  readonly venue: Venue;
  readonly closed: Day;
  readonly horizon: Day;
  readonly window: number;
  readonly register: Register;
  readonly rulesFor: (effective: Day) => AdjustmentRules;
  /** The close that holds, then the ones that it corrected. */
  readonly closes: (isin: string, day: Day) => readonly Figure[];
}

/** What the contract's own series have to say against its notices. */
export interface Objections {
  /** The notice whose ratio some series cannot take. */
  readonly heldBack?: string;
  readonly lapsed?: ReadonlyMap<string, readonly string[]>;
}

/** Where one notice stands for one contract. */
export interface Ruling {
  readonly notice: Notice;
  readonly status: Status;
  readonly inEffect: boolean;
  readonly waitingFor: readonly string[];
  readonly warnings: readonly string[];
  readonly supersededBy?: Notice;
  /** The share that it is about: its own, or else the contract's. */
  readonly isin?: string;
  readonly cumPrice?: Figure;
  readonly method?: Method;
  /** Present once everything is known, even before the cum day has closed. */
  readonly step?: Step;
}

/** Positions that another contract hands to this one. */
export interface Inheritance {
  readonly ruling: Ruling;
  readonly heritage: Heritage | undefined;
}

export interface Timeline {
  readonly rulings: readonly Ruling[];
  /** Oldest first: the contract as it was at the start, and after each notice in effect. */
  readonly heritages: readonly Heritage[];
}

export function entryFor(notice: Notice, code: string): NoticeContract {
  const contract = notice.contracts.find((each) => each.code === code);
  if (!contract) throw new Error(`${notice.id} does not name ${code}`);
  return contract;
}

/** Each day-close draws up every plan again, and nearly always with the same ratios. */
const methods = new WeakMap<Notice, { rules: AdjustmentRules; close?: Figure; method: Method }[]>();

export function methodFor(
  notice: Notice,
  isin: string | undefined,
  known: Circumstances,
): { method: Method; cumPrice?: Figure } {
  const [close] = isin === undefined ? [] : known.closes(isin, cumDayOf(notice.venue, notice.effective));
  const rules = known.rulesFor(notice.effective);
  const earlier = methods.get(notice) ?? [];
  let method = earlier.find((each) => each.rules === rules && each.close === close)?.method;
  if (!method) {
    method = methodOf(notice, rules, close);
    methods.set(notice, [...earlier, { rules, close, method }]);
  }
  return { method, cumPrice: notice.cumPrice ?? close };
}

export interface Case {
  readonly code: string;
  readonly first: Heritage;
  readonly contests: readonly Contest[];
  readonly inheritances: readonly Inheritance[];
}

/** Goes through a contract's notices by effective date, since each starts from what the last one left. */
export function timelineOf(contract: Case, known: Circumstances, objections: Objections = {}): Timeline {
  const { code, contests, inheritances } = contract;
  const rulings: Ruling[] = [];
  const heritages = [contract.first];
  let heritage = contract.first;
  let pending: Notice | undefined;

  const dates = [
    ...contests.map(({ effective }) => effective),
    ...inheritances.map(({ ruling }) => ruling.notice.effective),
  ];
  for (const date of distinctSorted(dates)) {
    const contest = contests.find(({ effective }) => effective === date);
    if (contest) {
      const [governing, rival] = contest.standing;
      const decided = governing && !rival ? [decide(governing, contest)] : [];
      const current = [...decided, ...undecided(contest)].map((ruling) => notedIfLapsed(ruling, known));
      rulings.push(...current, ...overruled(contest));
      const blocks = (ruling: Ruling): boolean =>
        ruling.status === 'waiting' && (!governing || contest.standing.includes(ruling.notice));
      if (date >= known.horizon) pending ??= current.find(blocks)?.notice;
    }
    for (const { ruling, heritage: inherited } of inheritances) {
      if (ruling.notice.effective !== date || !inherited) continue;
      heritage = { ...inherited, ended: false };
      heritages.push(heritage);
    }
  }
  return { rulings, heritages };

  function decide(notice: Notice, contest: Contest): Ruling {
    const cumDay = cumDayOf(notice.venue, notice.effective);
    const due = known.closed >= cumDay;
    const hasPast = heritage.from !== contract.first.from;
    const isin =
      notice.underlying.isin ?? (hasPast && !heritage.basis.package ? heritage.basis.isin : undefined);
    const { method, cumPrice } = methodFor(notice, isin, known);
    const warnings = [
      ...contest.warnings,
      ...(method.name === 'ratio' && method.warning ? [method.warning] : []),
    ];
    const ruling = { notice, isin, method, cumPrice, warnings, inEffect: false, waitingFor: [] };
    const waiting = (what: readonly string[], now = true): Ruling => ({
      ...ruling,
      status: now ? 'waiting' : 'scheduled',
      waitingFor: what,
    });

    const lapsed = objections.lapsed?.get(notice.id);
    if (lapsed) return waiting(lapsed);
    if (method.name === 'none') return { ...ruling, status: 'not-needed' };
    if (method.name === 'impossible') return waiting([`a correction: ${method.why}`]);
    if (method.name === 'unknown') {
      const close =
        isin === undefined
          ? 'a notice with the cum price, the ratio or an ISIN'
          : `the close of ${isin} on ${cumDay}`;
      return waiting([method.missing === 'terms' ? 'a notice with the terms or the ratio' : close], due);
    }

    const entry = entryFor(notice, code);
    const change = changeTo(heritage.basis, notice, entry, method);
    if ('question' in change) return waiting([change.question]);
    const { basis } = change;
    const newShare = notice.newUnderlying?.isin;
    const step: Step = {
      effective: notice.effective,
      cumDay,
      notice,
      contract: entry,
      method: change.method,
      rules: known.rulesFor(notice.effective),
      delivers:
        basis.package ??
        (newShare === undefined ? undefined : { components: [{ isin: newShare, weight: '1' }], cash: '0' }),
      heldBack: objections.heldBack === notice.id,
    };
    if (pending)
      return {
        ...waiting([`the earlier adjustment ${pending.id}`], due),
        step: { ...step, heldBack: false },
      };
    if (step.heldBack) return { ...waiting([]), step };

    if (
      !heritage.basis.package &&
      heritage.basis.isin !== undefined &&
      (isin ?? heritage.basis.isin) !== heritage.basis.isin
    ) {
      warnings.push(`The notice is about ${isin}, but earlier notices put ${code} on ${heritage.basis.isin}`);
    }
    heritage = afterStep(heritage, step, basis);
    if (!due) return { ...ruling, status: 'scheduled', step };
    heritages.push(heritage);
    return { ...ruling, status: entry.adjust === false ? 'not-needed' : 'applied', inEffect: true, step };
  }
}

function undecided({ standing, unapproved }: Contest): Ruling[] {
  const waiting = (notice: Notice, what: string): Ruling => ({
    notice,
    status: 'waiting',
    inEffect: false,
    waitingFor: [what],
    warnings: [],
  });
  const rivals = standing.map(({ id }) => id).sort();
  return [
    ...(rivals.length > 1 ? standing : []).map((notice) =>
      waiting(notice, `a notice that replaces ${rivals.join(' and ')}, which disagree`),
    ),
    ...unapproved.map((notice) =>
      waiting(
        notice,
        notice.submittedBy === undefined
          ? 'a replacement that names its submitter, and then its approval'
          : `approval by someone other than ${notice.submittedBy}`,
      ),
    ),
  ];
}

function overruled({ superseded, cancellations }: Contest): Ruling[] {
  const cancelled = { status: 'cancelled', inEffect: false, waitingFor: [], warnings: [] } as const;
  return [
    ...superseded.map(({ notice, by }) => ({ ...cancelled, notice, supersededBy: by })),
    ...cancellations.map((notice) => ({ ...cancelled, notice })),
  ];
}

function notedIfLapsed(ruling: Ruling, { horizon }: Circumstances): Ruling {
  if (ruling.status !== 'waiting' || ruling.notice.effective >= horizon) return ruling;
  const warning = 'The correction window closed before this was applied: the positions must be restated';
  return { ...ruling, warnings: [...ruling.warnings, warning] };
}

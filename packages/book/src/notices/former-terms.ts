import { addBusinessDays, cumDayOf, type Day, type Notice } from '@exdate/rules';
import { sortedBy } from '../collections.ts';
import { LATEST } from '../store/state.ts';
import type { Contest } from './governing.ts';
import { timelineOf, type Case, type Circumstances, type Ruling } from './rulings.ts';
import { mappingOf, type Step } from './step.ts';

/**
 * The adjustments as they stood before a correction. Positions may have been restated on these terms.
 * They are worked out from the facts, not remembered, so the order of arrival does not matter.
 */
export interface FormerTerms {
  /** The notice that was overruled, or whose cum price was corrected. */
  readonly notice: Notice;
  /** The day of the correction. */
  readonly until: Day;
  /** The last day that a statement on these terms can bear: they cannot outlive the window. */
  readonly lastDay: Day;
  readonly steps: readonly Step[];
  /** Those of the steps that no longer hold. */
  readonly withdrawn: readonly Step[];
}

export function formerTermsOf(
  contract: Case,
  rulings: readonly Ruling[],
  known: Circumstances,
  since: Day,
): FormerTerms[] {
  const current = new Set(rulings.flatMap(({ step }) => (step ? mappingOf(step) : [])));
  const found = new Map<string, FormerTerms>();

  const add = (notice: Notice, until: Day, standing: readonly Notice[], closes = known.closes): void => {
    const contests = sortedBy(standing, ({ effective }) => effective).map(uncontested);
    const then = timelineOf({ ...contract, contests }, { ...known, closes, closed: LATEST, horizon: LATEST });
    const steps = then.rulings.flatMap(({ step }) => (step && step.effective >= since ? step : []));
    const withdrawn = steps.filter((step) => !current.has(mappingOf(step)));
    if (!withdrawn.some((step) => step.notice === notice)) return;
    const lastDay = addBusinessDays(notice.venue, notice.effective, known.window + 1);
    found.set([notice.id, ...steps.map(mappingOf)].join(), { notice, until, lastDay, steps, withdrawn });
  };

  const governing = contract.contests.flatMap(({ standing }) => (standing.length === 1 ? standing : []));
  for (const contest of contract.contests.filter(({ effective }) => effective >= since)) {
    for (const { notice, by } of overruledIn(contest)) {
      const isOther = (other: Notice): boolean => other.effective !== notice.effective && other !== by;
      add(notice, by.issued, [notice, ...governing.filter(isOther)]);
      add(notice, by.issued, [notice, ...governingBefore(contract.contests, by.issued).filter(isOther)]);
    }
  }
  for (const notice of governing.filter(({ effective }) => effective >= since)) {
    const cumDay = cumDayOf(notice.venue, notice.effective);
    const isin = notice.underlying.isin ?? contract.first.basis.isin;
    for (const corrected of isin === undefined ? [] : known.closes(isin, cumDay).slice(1)) {
      add(notice, notice.effective, governing, (share, day) =>
        share === isin && day === cumDay ? [corrected] : known.closes(share, day),
      );
    }
  }
  return [...found.values()];
}

/** Of two rivals, either may have been applied before the other came. */
function overruledIn({ standing, superseded }: Contest): { notice: Notice; by: Notice }[] {
  const last = sortedBy(standing, ({ issued, id }) => issued + id).at(-1);
  const rivals = last && standing.length > 1 ? standing.map((notice) => ({ notice, by: last })) : [];
  return [...superseded, ...rivals].filter(({ notice }) => notice.status !== 'cancelled');
}

/** For each effective date, the last notice that was issued before a day and not yet overruled. */
function governingBefore(contests: readonly Contest[], day: Day): Notice[] {
  return contests.flatMap(({ standing, superseded }) => {
    const alive = [
      ...standing,
      ...superseded.filter(({ by }) => by.issued >= day).map(({ notice }) => notice),
    ];
    const issued = alive.filter((notice) => notice.issued < day && notice.status !== 'cancelled');
    return sortedBy(issued, (notice) => notice.issued + notice.id).slice(-1);
  });
}

function uncontested(notice: Notice): Contest {
  return {
    effective: notice.effective,
    standing: [notice],
    superseded: [],
    cancellations: [],
    unapproved: [],
    warnings: [],
  };
}

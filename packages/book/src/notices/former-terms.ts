import { addBusinessDays, cumDayOf, type Day, type Notice } from '@exdate/rules';
import { sortedBy } from '../collections.ts';
import { LATEST } from '../store/state.ts';
import type { Contest } from './governing.ts';
import { governingIn, pastsOf } from './pasts.ts';
import { timelineOf, type Case, type Circumstances, type Ruling } from './rulings.ts';
import { mappingOf, type Step } from './step.ts';

/**
 * The adjustments as they stood before a correction. Positions may have been restated on these terms.
 * They are worked out from the facts, not remembered, so the order of arrival does not matter.
 */
export interface FormerTerms {
  /** The notice that was overruled, or whose cum price was corrected, or that added this contract. */
  readonly notice: Notice;
  /** The first day on which they differ from today's. */
  readonly from: Day;
  /** The day of the correction. */
  readonly until: Day;
  /** The last day that a statement on these terms can bear: they cannot outlive the window. */
  readonly lastDay: Day;
  readonly steps: readonly Step[];
  /** Those of the steps that no longer hold. */
  readonly withdrawn: readonly Step[];
  /** The correction's own step, where it reaches back to days that had passed without it. */
  readonly added: readonly Step[];
  /** Where they are another contract's: the notice by which its positions come to this one. */
  readonly rename?: Notice;
}

interface Correction {
  readonly notice: Notice;
  /** The correcting notice's dates. For a corrected close, both are the effective date. */
  readonly by: Pick<Notice, 'issued' | 'effective'>;
}

export function formerTermsOf(
  contract: Case,
  rulings: readonly Ruling[],
  known: Circumstances,
  since: Day,
): FormerTerms[] {
  const openSteps = (among: readonly Ruling[]): Step[] =>
    among.flatMap(({ step }) => (step && step.effective >= since ? step : []));
  const current = openSteps(rulings);
  const found = new Map<string, FormerTerms>();

  const ruleOn = (standing: readonly Notice[], closes = known.closes): readonly Ruling[] => {
    const contests = sortedBy(standing, ({ effective }) => effective).map(uncontested);
    return timelineOf({ ...contract, contests }, { ...known, closes, closed: LATEST, horizon: LATEST })
      .rulings;
  };

  const add = ({ notice, by }: Correction, then: readonly Ruling[]): void => {
    // A notice that never had a ratio gave nobody terms to state a position on.
    if (then.some((each) => each.notice === notice && each.status === 'waiting' && !each.step)) return;
    const steps = openSteps(then);
    const withdrawn = without(steps, current);
    const added = without(current, steps).filter(
      ({ effective }) => effective === by.effective && effective <= by.issued,
    );
    if (added.length === 0 && !withdrawn.some((step) => step.notice === notice)) return;
    const from = added.length > 0 && by.effective < notice.effective ? by.effective : notice.effective;
    const lastDay = addBusinessDays(notice.venue, notice.effective, known.window + 1);
    const terms = { notice, from, until: by.issued, lastDay, steps, withdrawn, added };
    found.set([notice.id, by.issued, ...steps.map(mappingOf)].join(), terms);
  };

  const addCorrectedCloses = (standing: readonly Notice[], ruled: readonly Ruling[]): void => {
    for (const { notice, isin } of ruled) {
      const { venue, effective, cumPrice } = notice;
      if (isin === undefined || cumPrice !== undefined || effective < since) continue;
      const cumDay = cumDayOf(venue, effective);
      for (const corrected of known.closes(isin, cumDay).slice(1)) {
        const closes: Circumstances['closes'] = (share, day) =>
          share === isin && day === cumDay ? [corrected] : known.closes(share, day);
        add({ notice, by: { issued: effective, effective } }, ruleOn(standing, closes));
      }
    }
  };

  addCorrectedCloses(governingIn(contract.contests), rulings);
  for (const { standing, ...correction } of pastsOf(contract, known.register, since)) {
    const then = ruleOn(standing);
    add(correction, then);
    addCorrectedCloses(standing, then);
  }
  return [...found.values()];
}

function without(steps: readonly Step[], others: readonly Step[]): Step[] {
  const mappings = others.map(mappingOf);
  return steps.filter((step) => !mappings.includes(mappingOf(step)));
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

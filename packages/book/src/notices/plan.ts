import { isinsOf, type Day } from '@exdate/rules';
import { Cases } from './cases.ts';
import { formerRenamesInto } from './former-renames.ts';
import { formerTermsOf, type FormerTerms } from './former-terms.ts';
import { isinsIn, type Heritage } from './heritage.ts';
import { timelineOf, type Circumstances, type Objections, type Ruling } from './rulings.ts';
import type { Step } from './step.ts';

/** Everything that the notices, closes and day-closes decide for one contract. No position enters it. */
export interface Plan {
  readonly rulings: readonly Ruling[];
  readonly heritages: readonly Heritage[];
  /** The adjustments that have taken effect and are still open to correction, oldest first. */
  readonly steps: readonly Step[];
  /** Those by which other contracts hand positions to this one. */
  readonly incoming: readonly Step[];
  /** The other contracts' rulings on those renames, where their notice does not name this one. */
  readonly inherited: readonly Ruling[];
  readonly formerTerms: readonly FormerTerms[];
  /** A notice for one of these contracts, or a fact about one of these shares, can change the plan. */
  readonly codes: ReadonlySet<string>;
  readonly isins: ReadonlySet<string>;
}

export function planOf(code: string, known: Circumstances, frozenBefore: Day, objections: Objections): Plan {
  const cases = new Cases(known);
  const contract = cases.of(code);
  const { rulings = [], heritages = [] } = contract ? timelineOf(contract, known, objections) : {};
  const inherited = contract?.inheritances.map(({ ruling }) => ruling) ?? [];
  const openSteps = (among: readonly Ruling[]): Step[] =>
    among.flatMap(({ step, inEffect }) =>
      step && (inEffect || step.heldBack) && step.effective >= frozenBefore ? step : [],
    );
  const steps = openSteps(rulings);

  return {
    rulings,
    heritages,
    steps,
    incoming: openSteps(inherited),
    inherited: inherited.filter(
      ({ notice }, at) =>
        !rulings.some((own) => own.notice === notice) &&
        inherited.findIndex((other) => other.notice === notice) === at,
    ),
    formerTerms: [
      ...(contract ? formerTermsOf(contract, rulings, known, frozenBefore) : []),
      ...formerRenamesInto(code, steps, cases, known, frozenBefore),
    ],
    codes: cases.codes,
    isins: new Set([
      ...[...cases.codes].flatMap((each) => known.register.naming(each)).flatMap(isinsOf),
      ...heritages.flatMap(({ basis }) => isinsIn(basis)),
    ]),
  };
}

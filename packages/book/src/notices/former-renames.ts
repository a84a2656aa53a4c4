import type { Day } from '@exdate/rules';
import { sortedBy } from '../collections.ts';
import { sourcesOf, type Cases } from './cases.ts';
import { formerTermsOf, type FormerTerms } from './former-terms.ts';
import type { Register } from './register.ts';
import { timelineOf, type Circumstances } from './rulings.ts';
import type { Step } from './step.ts';

/**
 * The former terms of the contracts that were renamed into this one. It can follow only the rename
 * itself, because it knows no series from before the handover.
 */
export function formerRenamesInto(
  code: string,
  ownSteps: readonly Step[],
  cases: Cases,
  known: Circumstances,
  since: Day,
): FormerTerms[] {
  const renames = sortedBy(known.register.renamingTo(code), ({ effective }) => effective);
  return forebearsOf(code, known.register).flatMap((forebear) => {
    const other = cases.of(forebear);
    const former = other ? formerTermsOf(other, timelineOf(other, known).rulings, known, since) : [];
    return former.flatMap((terms) => {
      const rename = renames.find(({ effective }) => effective >= terms.from);
      const withdrawn = terms.withdrawn.filter((step) => step.contract.becomes === code);
      const steps = sortedBy([...withdrawn, ...ownSteps], ({ effective }) => effective);
      return rename ? { ...terms, rename, withdrawn, added: [], steps } : [];
    });
  });
}

function forebearsOf(code: string, register: Register): string[] {
  const line = new Set([code]);
  for (const each of line) {
    for (const source of register.renamingTo(each).flatMap((notice) => sourcesOf(notice, each)))
      line.add(source);
  }
  return [...line].slice(1).sort();
}

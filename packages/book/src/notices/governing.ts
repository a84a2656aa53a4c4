import type { Day, Notice } from '@exdate/rules';
import { distinctSorted, sortedBy } from '../collections.ts';
import type { Register } from './register.ts';

/** Which notice speaks for a contract on one effective date. There is one adjustment a date. */
export interface Contest {
  readonly effective: Day;
  /** One governs; several are a question for a person; none leaves the contract alone. */
  readonly standing: readonly Notice[];
  readonly superseded: readonly { readonly notice: Notice; readonly by: Notice }[];
  readonly cancellations: readonly Notice[];
  readonly unapproved: readonly Notice[];
  readonly warnings: readonly string[];
}

/** `outcomeOf` gives equal text for two notices that would give the same results. */
export function contests(
  notices: readonly Notice[],
  register: Pick<Register, 'awaitsApproval' | 'replacerOf'>,
  outcomeOf: (notice: Notice) => string,
): Contest[] {
  return distinctSorted(notices.map(({ effective }) => effective)).map((effective) => {
    const onDate = notices.filter((notice) => notice.effective === effective);
    const inForce = onDate.filter((notice) => !register.awaitsApproval(notice));
    const replaced = onDate.flatMap((notice) => {
      const by = register.replacerOf(notice);
      return by ? [{ notice, by }] : [];
    });
    const isReplaced = (notice: Notice): boolean => replaced.some((entry) => entry.notice === notice);
    const superseded = [...replaced];
    const warnings: string[] = [];
    const open: Notice[] = [];

    for (const notice of inForce.filter((each) => !isReplaced(each))) {
      // When one feed's notice is moved to another date, the other feed's copy must not stay behind.
      const moved = replaced.find(
        (entry) =>
          isSameKind(entry.notice, notice) && !inForce.includes(entry.by) && entry.by.issued > notice.issued,
      );
      if (moved) superseded.push({ notice, by: moved.by });
      else open.push(notice);
    }

    const ranked = sortedBy(open, ({ id }) => id).sort(
      (a, b) => Number(rank(b) > rank(a)) - Number(rank(b) < rank(a)),
    );
    const winners: Notice[] = [];
    for (const notice of ranked) {
      const by = winners.find(
        (winner) =>
          isSameKind(winner, notice) &&
          (rank(winner) > rank(notice) || outcomeOf(winner) === outcomeOf(notice)),
      );
      if (by) {
        superseded.push({ notice, by });
        warnings.push(
          `${notice.id} covers the same action, and ${by.id} governs ${whyItGoverns(by, notice)}`,
        );
      } else winners.push(notice);
    }

    const isUndisputedCancellation = (notice: Notice): boolean =>
      notice.status === 'cancelled' &&
      !winners.some((other) => other !== notice && isSameKind(other, notice));
    return {
      effective,
      standing: winners.filter((notice) => !isUndisputedCancellation(notice)),
      superseded,
      cancellations: winners.filter(isUndisputedCancellation),
      unapproved: onDate.filter((notice) => !inForce.includes(notice) && !isReplaced(notice)),
      warnings,
    };
  });
}

function rank({ issued, status }: Notice): string {
  return `${issued} ${status === 'preliminary' ? 0 : 1}`;
}

function whyItGoverns(winner: Notice, loser: Notice): string {
  if (winner.issued > loser.issued) return 'because it was issued later';
  return rank(winner) > rank(loser) ? 'because it is final' : 'with the same results';
}

/** A combined notice is of the same kind as each of its parts, so it can stand in for them. */
function isSameKind(a: Notice, b: Notice): boolean {
  const includes = (whole: Notice, part: Notice): boolean =>
    whole.action.actions?.some(({ kind }) => kind === part.action.kind) === true;
  return a.action.kind === b.action.kind || includes(a, b) || includes(b, a);
}

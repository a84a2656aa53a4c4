import type { Fact, Result } from '@exdate/book';
import type { Notice } from '@exdate/rules';
import { withCarried } from '../carried-facts.ts';
import type { Journalled } from '../reading.ts';
import { ancestry, evidenceTest, noticesBehind, type AdjustedSeries } from './evidence.ts';
import { ReferenceAtBooking } from './reference.ts';

/** What an explanation is drawn from. The lists may hold more than is needed. */
export interface ExplanationSources {
  /** Oldest first. */
  readonly revisions: readonly [Result, ...Result[]];
  /** For a position: a tombstone has followed its last revision. */
  readonly hasLeft?: boolean;
  /** The series adjustments that stand in the result's venue and expiry. */
  readonly adjustments: readonly AdjustedSeries[];
  /** From the result's journal partition, in order. */
  readonly facts: readonly Journalled[];
  /** The edition that the log started on. */
  readonly firstEdition: number;
}

/** What a result's last booking rests on. */
export interface Grounds {
  readonly booking: Result;
  readonly ancestors: readonly AdjustedSeries[];
  readonly notices: readonly Notice[];
  /** With those that overrides carry. */
  readonly facts: readonly (Journalled & { readonly isCarried: boolean })[];
  /** Those of `facts` that had come when it was booked. */
  readonly before: readonly Fact[];
  readonly reference: ReferenceAtBooking;
  readonly isEvidence: (fact: Fact) => boolean;
}

export function groundsOf(sources: ExplanationSources): Grounds {
  const { revisions, adjustments, firstEdition } = sources;
  const facts = sources.facts.flatMap((entry) =>
    withCarried(entry.fact).map((fact) => ({ ...entry, fact, isCarried: fact !== entry.fact })),
  );
  const booking = revisions.findLast(({ entry }) => entry === 'booking') ?? revisions[0];
  const ancestors = ancestry(booking, adjustments);
  const notices = noticesBehind(
    revisions,
    ancestors,
    facts.flatMap(({ fact }) => (fact.type === 'notice' ? fact.notice : [])),
  );
  // A rehearsal's results have no place in the journal, so every fact came before them.
  const before = facts
    .filter(({ index }) => index <= (booking.factIndex || Infinity))
    .map(({ fact }) => fact);
  const reference = new ReferenceAtBooking(firstEdition, before);
  const isEvidence = evidenceTest(booking, ancestors, notices, reference);
  return { booking, ancestors, notices, facts, before, reference, isEvidence };
}

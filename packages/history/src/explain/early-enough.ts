import { factIdOf, seriesOf, type Handover, type PositionFact, type Result } from '@exdate/book';
import { seriesKey, type Day } from '@exdate/rules';
import { voidedBy } from '../carried-facts.ts';
import type { Checkpoint } from '../checkpoints/checkpoints.ts';
import { dateOf } from './evidence.ts';
import { groundsOf, type ExplanationSources } from './grounds.ts';

// An explanation that begins from a checkpoint has the earlier notices and reference data, but no earlier
// position, price or close. These tell whether it can do without them.

/** What can be told before the journal is read. A position's revisions have no first, since they skip. */
export function mayBeEarlyEnough(
  checkpoint: Checkpoint,
  revisions: ExplanationSources['revisions'],
): boolean {
  const [first] = revisions;
  const last = revisions.at(-1) ?? first;
  return (first.topic === 'positions' || first.revision === 1) && isBefore(checkpoint, last, dateOf(last));
}

export function isEarlyEnough(checkpoint: Checkpoint, sources: ExplanationSources): boolean {
  const { booking, ancestors, notices, reference, facts, isEvidence } = groundsOf(sources);
  const { shared, own } = booking;
  const days = [dateOf(booking), ...[...ancestors, ...notices].map(({ effective }) => effective)];
  if (!days.every((day) => isBefore(checkpoint, booking, reference.daysAround(shared.venue, day)[0])))
    return false;
  if (!('account' in own && 'lot_size' in shared)) return true;

  // Where series have merged, a statement in one of them says nothing of the others.
  const hasMerged = new Set(ancestors.map(({ effective }) => effective)).size < ancestors.length;
  const voided = new Set(facts.flatMap(({ fact }) => voidedBy(fact)).map(factIdOf));
  const holds = (fact: PositionFact | Handover): boolean =>
    isBefore(checkpoint, booking, fact.type === 'position' ? fact.asOf : fact.date) &&
    !voided.has(factIdOf(fact)) &&
    (!hasMerged || seriesKey(fact.series) === seriesKey(seriesOf(shared))) &&
    ('long' in own
      ? fact.long === own.long && fact.short === own.short
      : fact.long - fact.short === own.net_lots);
  return facts.some(({ fact }) => 'account' in fact && isEvidence(fact) && holds(fact));
}

function isBefore({ coverage: { dated } }: Checkpoint, { shared }: Result, day: Day): boolean {
  return [shared.venue, ''].every((venue) => (dated.get(venue) ?? '') < day);
}

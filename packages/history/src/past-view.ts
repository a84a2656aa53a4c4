import type { Fact, Result } from '@exdate/book';
import { VENUE_CODES, type Day, type Venue } from '@exdate/rules';
import type { Deployment } from '@exdate/runtime';
import { NotInHistory } from './not-in-history.ts';
import { readSeals } from './reading.ts';
import { Collected, Sandbox } from './sandbox.ts';
import type { View } from './standing.ts';

export interface PastView {
  readonly view: View;
  /** The close that each venue is shown at: its last one up to the day. A venue with none is left out. */
  readonly closes: ReadonlyMap<Venue, Day>;
}

/** The book and its results as they stood at a day's close, before any later correction. */
export async function viewAsOf(
  deployment: Deployment,
  day: Day,
  keep: (result: Result) => boolean = () => true,
): Promise<PastView> {
  const seals = await Promise.all(deployment.partitions.map((partition) => readSeals(deployment, partition)));
  const collected = new Collected();
  const closes = new Map<Venue, Day>();

  // Each venue closes at its own moment, so each is replayed up to its own seal.
  for (const venue of VENUE_CODES) {
    const cuts = seals.map((each) => each.findLast((seal) => seal.venue === venue && seal.date <= day));
    const date = cuts.find((cut) => cut !== undefined)?.date;
    if (date === undefined) continue;
    if (cuts.some((cut) => cut?.date !== date))
      throw new NotInHistory(
        `The adjuster is still closing ${venue} up to ${day}. Try again when it has caught up.`,
      );
    closes.set(venue, date);

    const sandbox = await Sandbox.open(deployment, {
      venue,
      mayBeginAt: ({ partition, facts, coverage }) =>
        facts <= (cuts[partition]?.fact_index ?? 0) && (coverage.stated.get(venue) ?? '') <= day,
      take(output) {
        if (output.topic !== 'rejects' && keep(output)) collected.add(output);
      },
    });
    for (const [partition, cut] of cuts.entries())
      await sandbox.replay(partition, ({ fact }) => !isStatedAfter(fact, day), cut?.fact_index ?? 0);
    await sandbox.deliverHandovers();
  }

  if (closes.size > 0) return { view: collected.view, closes };
  const [first] = seals
    .flat()
    .map(({ date }) => date)
    .sort();
  throw new NotInHistory(
    `No day was closed on or before ${day}. ${first ? `The first close is of ${first}.` : 'No day has been closed yet.'}`,
  );
}

/** `exdate adjust` journals the positions of all its days before it closes the first. */
function isStatedAfter(fact: Fact, day: Day): boolean {
  return (fact.type === 'position' && fact.asOf > day) || (fact.type === 'complete-file' && fact.date > day);
}

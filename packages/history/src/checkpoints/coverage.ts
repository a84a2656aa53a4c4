import type { Day } from '@exdate/rules';
import type { Saved } from '../replay.ts';
import type { TrailState } from '../trail.ts';

/** How far a checkpoint's facts go. It tells a reader whether it may pass over them. Voided facts do not count. */
export interface Coverage {
  /** By venue, a day that no position and no complete file is after. */
  readonly stated: Map<string, Day>;
  /** The same for every fact that is about one day. A share's close with no venue is under `''`. */
  readonly dated: Map<string, Day>;
  readonly handovers: TrailState['handovers'];
}

export function coverageOf({ book, trail }: Saved): Coverage {
  const stated = new Map<string, Day>();
  for (const [venue, { files }] of book.common.venues)
    for (const { date } of files) raise(stated, venue, date);
  for (const { venue, finalBefore, statements } of book.contracts) {
    // The statements of final days are no longer counted.
    raise(stated, venue, finalBefore);
    for (const [day, count] of statements) if (count > 0) raise(stated, venue, day);
  }
  const dated = new Map(stated);
  for (const [venue, days] of trail.days)
    for (const [day, count] of days) if (count > 0) raise(dated, venue, day);
  return { stated, dated, handovers: trail.handovers };
}

function raise(latest: Map<string, Day>, venue: string, day: Day): void {
  if (day > (latest.get(venue) ?? '')) latest.set(venue, day);
}

import type { Day } from './dates.ts';
import { adjustmentRules, type AdjustmentRules, type Venue } from './venues.ts';

/**
 * A change that would alter a published result is a new edition. A journal adopts it with a fact, and
 * every earlier edition stays here so that history replays as it was booked.
 */
export interface Edition {
  rulesFor(venue: Venue, effective: Day): AdjustmentRules;
}

export type Editions = ReadonlyMap<number, Edition>;

export const EDITIONS: Editions = new Map([[1, { rulesFor: adjustmentRules }]]);

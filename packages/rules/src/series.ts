import type { Day } from './dates.ts';
import { padded, type Figure } from './decimal.ts';
import { expiryLabel } from './expiry.ts';
import { memoizedLast } from './memoized.ts';
import { isVenue, type Venue } from './venues.ts';

/** A future has no put/call and no strike. */
export interface Series {
  readonly venue: Venue;
  readonly contract: string;
  readonly expiry: Day;
  readonly putCall: 'C' | 'P' | null;
  readonly strike: Figure | null;
  readonly lotSize: Figure;
  readonly version: string;
}

export function isOption(series: Series): boolean {
  return series.putCall !== null;
}

/** Equal for equal series. It is part of every result's id, so it never changes. */
export const seriesKey = memoizedLast(
  ({ venue, contract, expiry, putCall, strike, lotSize, version }: Series): string =>
    `${venue}:${contract}:${expiry}:${putCall ?? 'F'}:${strike ?? ''}:${lotSize}:${version}`,
);

export function seriesOfKey(key: string): Series {
  const [venue = '', contract = '', expiry = '', side, strike, lotSize = '', version = ''] = key.split(':');
  if (!isVenue(venue)) throw new Error(`${key} is not the key of a series`);
  const putCall = side === 'C' || side === 'P' ? side : null;
  return { venue, contract, expiry, putCall, strike: strike || null, lotSize, version };
}

/** For people: `TO1 2022-12 C 59.00 lot 100`. */
export function seriesName(series: Series): string {
  const { venue, contract, expiry, putCall, strike, lotSize, version } = series;
  const option = strike === null ? '' : ` ${putCall} ${padded(strike, 2)}`;
  const suffix = version === '' ? '' : ` version ${version}`;
  return `${contract} ${expiryLabel(venue, contract, expiry)}${option} lot ${lotSize}${suffix}`;
}

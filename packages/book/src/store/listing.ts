import { cumDayOf, seriesKey, type Day, type Series } from '@exdate/rules';
import { getOrAdd } from '../collections.ts';
import { EARLIEST, type Listing } from './state.ts';

export function newListing(series: Series): Listing {
  return { series, accounts: new Map(), prices: new Map(), days: new Set() };
}

export function listingIn(listings: Map<string, Listing>, series: Series): Listing {
  return getOrAdd(listings, seriesKey(series), () => newListing(series));
}

/** The oldest price that can still be needed is the cum day's of the oldest open adjustment. */
export function oldestPriceNeeded(series: Pick<Series, 'venue'>, frozenBefore: Day): Day {
  return frozenBefore === EARLIEST ? EARLIEST : cumDayOf(series.venue, frozenBefore);
}

/** Notes a day with a fact, and takes the chance to forget the final ones. */
export function addDay(listing: Listing, day: Day, frozenBefore: Day): void {
  const oldest = oldestPriceNeeded(listing.series, frozenBefore);
  for (const old of [...listing.days].filter((each) => each < oldest && each !== EARLIEST)) {
    listing.days.delete(old);
    listing.days.add(EARLIEST);
    if (listing.prices.delete(old)) listing.prices.set(EARLIEST, []);
  }
  listing.days.add(day);
}

export function accountsIn(listings: ReadonlySet<Listing>): Iterable<string> {
  const [only] = listings;
  if (only && listings.size === 1) return only.accounts.keys();
  const accounts = new Set<string>();
  for (const listing of listings) for (const account of listing.accounts.keys()) accounts.add(account);
  return accounts;
}

import { lastExpiryCounting } from '@exdate/rules';
import type { CloseFact, DividendFact } from './facts.ts';
import type { Work } from './outbox.ts';
import type { Partition } from './partition.ts';
import { rejectAsConflict, rejectAsLate } from './rejections.ts';
import { oldestPriceNeeded } from './store/listing.ts';
import { EARLIEST } from './store/state.ts';
import type { VenueBook } from './venue-book.ts';

export function* takeShareFact(partition: Partition, fact: CloseFact | DividendFact): Work {
  const { shares } = partition;
  const date = fact.type === 'close' ? fact.date : lastExpiryCounting(fact.exDate);
  const judges = venuesOf(partition, fact.isin);
  const [judge] = judges;
  if (judge && judges.every(({ horizon }) => date < horizon)) {
    return rejectAsLate(
      partition,
      fact,
      fact.type === 'close' ? `It is dated ${date}` : `The last expiry that it counts towards is ${date}`,
      judge,
    );
  }
  const lateFor = partition.allVenues().flatMap(({ venue, horizon }) => (date < horizon ? venue : []));
  const horizons = Object.fromEntries(partition.allVenues().map(({ venue, horizon }) => [venue, horizon]));
  const novelty = fact.type === 'close' ? shares.addClose(fact, lateFor) : shares.addDividend(fact, horizons);
  if (novelty === 'repeated') return;
  const contracts = partition.allVenues().flatMap((venue) => venue.concernedByShare(fact.isin));
  if (novelty === 'new') {
    for (const contract of contracts) yield* contract.replan();
    return;
  }
  const earlier = novelty.conflictsWith;
  const [what, on] = fact.type === 'close' ? ['close', fact.date] : [`${fact.kind} dividend`, fact.exDate];
  const stated = 'price' in earlier ? earlier.price : earlier.amount;
  rejectAsConflict(
    partition,
    fact,
    `The ${what} of ${fact.isin} on ${on}, sequence ${fact.sequence}, was stated as ${stated}`,
    on,
    contracts,
  );
}

/** After a day-close: lets go of the closes and dividends that no result can need any more. */
export function pruneShares(partition: Partition): void {
  const floors = new Map(partition.allVenues().map((each) => [each, oldestPriceNeeded(each, each.floor)]));
  partition.shares.prune(
    (isin) =>
      venuesOf(partition, isin)
        .map((each) => floors.get(each) ?? EARLIEST)
        .sort()[0] ?? EARLIEST,
    (isin, day) => partition.allVenues().some(({ register }) => register.restsOnClose(isin, day)),
  );
}

/** A share's window is that of the venues whose notices mention it, or else of all that close days. */
function venuesOf(partition: Partition, isin: string): VenueBook[] {
  const mentioning = partition.allVenues().filter(({ register }) => register.mentioning(isin).length > 0);
  return mentioning.length > 0
    ? mentioning
    : partition.allVenues().filter(({ closed }) => closed !== EARLIEST);
}

import { addDays, seriesName, type Day } from '@exdate/rules';
import { getOrAdd } from './collections.ts';
import type { Contract } from './contract.ts';
import type { Handover, PositionFact, PriceFact, SeriesValuesFact } from './facts.ts';
import { arrivalKey } from './lineage/lineage.ts';
import type { SeriesNode } from './lineage/node.ts';
import { withDescendants, type Maturity } from './maturity.ts';
import type { Work } from './outbox.ts';
import { addDay, listingIn, newListing } from './store/listing.ts';
import { noveltyAmong } from './store/sequences.ts';
import { noveltyOfValues, valuesKey } from './store/series-values.ts';
import type { Listing } from './store/state.ts';
import { findStatement, toDayNumber, trimmed, withStatement } from './store/statements.ts';

/** Work that ends in a description of the conflict, if the fact is in one and was left out. */
export type Attempt = Generator<void, string | undefined, void>;

export function* takePosition(contract: Contract, fact: PositionFact): Attempt {
  const { account, series, asOf, sequence, long, short } = fact;
  const maturity = contract.maturity(series.expiry);
  const listing = listingIn(maturity.state.listings, series);
  const day = toDayNumber(asOf);
  const statements = listing.accounts.get(account);
  const earlier = statements && findStatement(statements, day, sequence);
  if (earlier) {
    if (earlier.long === long && earlier.short === short) return undefined;
    return `${account} in ${seriesName(series)} as of ${asOf}, sequence ${sequence}, was stated as long ${earlier.long} and short ${earlier.short}`;
  }

  const { frozenBefore, closings } = contract.state;
  if (!listing.days.has(asOf)) yield* listOn(contract, maturity, listing, asOf);
  const node = maturity.lineage.nodeFor(listing, asOf);
  const turned = maturity.restate(account, node ? [node] : [], () => {
    const kept = statements && trimmed(statements, toDayNumber(frozenBefore));
    listing.accounts.set(account, withStatement(kept, { day, sequence, long, short }));
  });
  if (long + short === 0) getOrAdd(closings, asOf, () => []).push({ series, account });
  yield* contract.review(maturity, turned);
  return undefined;
}

export function* takePrice(contract: Contract, { series, date, sequence, price }: PriceFact): Attempt {
  const maturity = contract.maturity(series.expiry);
  const listing = listingIn(maturity.state.listings, series);
  const novelty = noveltyAmong(listing.prices.get(date), sequence, (earlier) => earlier.price === price);
  if (novelty === 'repeated') return undefined;
  if (novelty !== 'new')
    return `${seriesName(series)} on ${date}, sequence ${sequence}, was priced at ${novelty.conflictsWith.price}`;

  if (!listing.days.has(date)) yield* listOn(contract, maturity, listing, date);
  const node = maturity.lineage.nodeFor(listing, date);
  // The parents too, because their first day's margin runs to this price.
  yield* maturity.reprice(node ? [...node.parents, ...withDescendants([node])] : [], () => {
    listing.prices.set(date, (listing.prices.get(date) ?? []).concat({ price, sequence }));
  });
  yield* contract.review(maturity, true);
  return undefined;
}

export function* takeSeriesValues(contract: Contract, fact: SeriesValuesFact): Attempt {
  const { series, date, sequence } = fact;
  const maturity = contract.maturity(series.expiry);
  const earlier = getOrAdd(maturity.state.values, valuesKey(series, date), () => []);
  const novelty = noveltyOfValues(earlier, fact);
  if (novelty === 'repeated') return undefined;
  if (novelty !== 'new')
    return `${seriesName(series)} on ${date}, sequence ${sequence}, was given the value ${novelty.conflictsWith}`;

  const node = maturity.lineage.endingOn(series, date);
  yield* maturity.reprice(node ? [node] : [], () => earlier.push(fact));
  yield* contract.review(maturity, false);
  return undefined;
}

/** Handovers come from one writer, in order and exactly once, so the last one always holds. */
export function* takeHandover(contract: Contract, handover: Handover): Work {
  const { type, account, long, short, revision, ...terms } = handover;
  const maturity = contract.maturity(terms.series.expiry);
  const { arrivals } = maturity.state;
  const arrival = getOrAdd(arrivals, arrivalKey(terms), () => ({ terms, listing: newListing(terms.series) }));
  if (!maturity.lineage.starts.includes(terms.date)) yield* contract.replan();

  const replaced = maturity.lineage
    .arrivalsFrom(terms)
    .filter((other) => other !== arrival && other.listing.accounts.has(account));
  const nodes: SeriesNode[] = [...replaced, arrival].map((each) => maturity.lineage.arrive(each));
  const turned = maturity.restate(account, nodes, () => {
    for (const { listing } of replaced) listing.accounts.delete(account);
    const statement = { day: toDayNumber(terms.date), sequence: revision, long, short };
    if (long + short > 0) arrival.listing.accounts.set(account, withStatement(undefined, statement));
    else arrival.listing.accounts.delete(account);
  });
  if (turned) maturity.lineage.rereadAfter(addDays(terms.date, -1));
  yield* maturity.lineage.isOutdated ? contract.replan() : contract.review(maturity, turned);
}

/** A series' first fact of a day may show that later statements were on former terms. */
function* listOn(contract: Contract, maturity: Maturity, listing: Listing, day: Day): Work {
  addDay(listing, day, contract.state.frozenBefore);
  maturity.lineage.nodeFor(listing, day);
  if (maturity.lineage.isOutdated) yield* contract.replan();
}

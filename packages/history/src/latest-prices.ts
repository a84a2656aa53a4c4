import { factIdOf, partitionOf, type ContractState, type Fact, type PriceFact } from '@exdate/book';
import { seriesKey, type Day } from '@exdate/rules';
import type { Deployment } from '@exdate/runtime';
import { voidedBy, withCarried } from './carried-facts.ts';
import { readJournal } from './reading.ts';

/** Each series' latest settlement price up to a day. Only one that its book has let go is looked for in the journal. */
export async function latestPrices(
  deployment: Deployment,
  contracts: readonly ContractState[],
  day: Day,
): Promise<PriceFact[]> {
  const latest = new Map<string, PriceFact>();
  const keep = (price: PriceFact): void => {
    const known = latest.get(seriesKey(price.series));
    const isLater =
      !known || known.date < price.date || (known.date === price.date && known.sequence < price.sequence);
    if (isLater && price.date <= day) latest.set(seriesKey(price.series), price);
  };

  const listings = contracts.flatMap(({ expiries }) =>
    [...expiries.values()].flatMap((expiry) => [...expiry.listings.values()]),
  );
  for (const { series, origin, prices } of listings)
    for (const [date, quotes] of prices)
      for (const quote of quotes)
        keep({ type: 'price', series, date, ...quote, noVersion: origin.noVersion });

  const letGo = listings
    .filter(({ prices }) => [...prices.values()].some((quotes) => quotes.length === 0))
    .map(({ series }) => series)
    .filter((series) => !latest.has(seriesKey(series)));
  const keys = new Set(letGo.map(seriesKey));
  const { partitions } = deployment.layout;
  for (const partition of new Set(
    letGo.map(({ venue, contract }) => partitionOf(venue, contract, partitions)),
  ))
    for (const price of await journalledPrices(deployment, partition, keys)) keep(price);
  return [...latest.values()];
}

/** Of two with one id the first stands, until it is voided. */
async function journalledPrices(
  deployment: Deployment,
  partition: number,
  series: ReadonlySet<string>,
): Promise<Iterable<PriceFact>> {
  const standing = new Map<string, PriceFact>();
  const isWanted = (fact: Fact): fact is PriceFact =>
    fact.type === 'price' && series.has(seriesKey(fact.series));
  for await (const page of readJournal(deployment, partition)) {
    for (const { fact } of page) {
      for (const each of voidedBy(fact)) if (isWanted(each)) standing.delete(factIdOf(each));
      for (const each of withCarried(fact))
        if (isWanted(each) && !standing.has(factIdOf(each))) standing.set(factIdOf(each), each);
    }
  }
  return standing.values();
}

import type { BookState, Fact, PriceFact } from '@exdate/book';
import { seriesKey, type Day, type Venue } from '@exdate/rules';
import type { Deployment } from '@exdate/runtime';
import { readJournal } from './reading.ts';

/** The latest settlement price up to a day, for each series of some contracts. */
export class LatestPrices {
  private readonly bySeries = new Map<string, PriceFact>();
  /** By series, where to look for a price that its book had let go. */
  private readonly letGo = new Map<string, { readonly partition: number; readonly until: number }>();

  constructor(
    private readonly venue: Venue,
    private readonly codes: ReadonlySet<string>,
    private readonly day: Day,
  ) {}

  /** Takes the prices in a book, in place of the partition's facts before an offset. */
  beginFrom(partition: number, { contracts }: BookState, until: number): void {
    const listings = contracts
      .filter(({ venue, code }) => venue === this.venue && this.codes.has(code))
      .flatMap(({ expiries }) => [...expiries.values()].flatMap((expiry) => [...expiry.listings.values()]));
    for (const { series, origin, prices } of listings) {
      for (const [date, quotes] of prices) {
        if (quotes.length === 0) this.letGo.set(seriesKey(series), { partition, until });
        for (const quote of quotes)
          this.take({ type: 'price', series, date, ...quote, noVersion: origin.noVersion });
      }
    }
  }

  take(fact: Fact): void {
    if (fact.type !== 'price' || fact.date > this.day) return;
    if (fact.series.venue !== this.venue || !this.codes.has(fact.series.contract)) return;
    const known = this.bySeries.get(seriesKey(fact.series));
    if (!known || known.date < fact.date || (known.date === fact.date && known.sequence < fact.sequence))
      this.bySeries.set(seriesKey(fact.series), fact);
  }

  /** It reads the earlier journal only for a series that has had no price since the correction window began. */
  async all(deployment: Deployment): Promise<PriceFact[]> {
    const missing = [...this.letGo].filter(([series]) => !this.bySeries.has(series));
    for (const [partition, until] of new Map(missing.map(([, place]) => [place.partition, place.until])))
      for await (const page of readJournal(deployment, partition, { until }))
        for (const { fact } of page) this.take(fact);
    return [...this.bySeries.values()];
  }
}

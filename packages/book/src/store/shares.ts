import { lastExpiryCounting, type Day, type Dividend, type Figure, type Venue } from '@exdate/rules';
import { dropWhere, getOrAdd, sortedBy } from '../collections.ts';
import type { CloseFact, DividendFact } from '../facts.ts';
import { highestSequence, noveltyAmong, type Novelty } from './sequences.ts';
import type { Close, ShareState, StatedDividend } from './state.ts';

/** Official closes and dividends, by ISIN. */
export class Shares {
  constructor(private readonly shares: Map<string, ShareState>) {}

  addClose({ isin, date, price, sequence }: CloseFact, lateFor: readonly Venue[]): Novelty<Close> {
    const closes = getOrAdd(this.share(isin).closes, date, () => []);
    const novelty = noveltyAmong(closes, sequence, (earlier) => earlier.price === price);
    if (novelty === 'new') closes.push({ price, sequence, lateFor });
    return novelty;
  }

  addDividend(fact: DividendFact, horizons: StatedDividend['horizons']): Novelty<DividendFact> {
    const stated = getOrAdd(this.share(fact.isin).dividends, `${fact.exDate}:${fact.kind}`, () => []);
    const novelty = noveltyAmong(
      stated,
      fact.sequence,
      ({ amount, currency, rate }) =>
        amount === fact.amount && currency === fact.currency && rate === fact.rate,
    );
    if (novelty === 'new') stated.push({ ...fact, horizons });
    return novelty;
  }

  /** Every figure that was stated for the day: the one that holds first, then those that it corrected. */
  closes(isin: string, day: Day, venue: Venue): Figure[] {
    const stated = this.shares.get(isin)?.closes.get(day) ?? [];
    const inTime = stated.filter(({ lateFor }) => !lateFor.includes(venue));
    return inTime.sort((a, b) => b.sequence - a.sequence).map(({ price }) => price);
  }

  daysWithClose(isin: string): Iterable<Day> {
    return this.shares.get(isin)?.closes.keys() ?? [];
  }

  /** As they stood while that expiry was open to correction. */
  dividends(isin: string, venue: Venue, expiry: Day): Dividend[] {
    const isInTime = ({ horizons }: StatedDividend): boolean => expiry >= (horizons[venue] ?? expiry);
    const stated = sortedBy(this.shares.get(isin)?.dividends ?? [], ([key]) => key);
    return stated.flatMap(([, revisions]) => highestSequence(revisions.filter(isInTime)) ?? []);
  }

  /** Forgets what is dated before each share's floor, except the cum prices that notices rest on. */
  prune(floorOf: (isin: string) => Day, isCumPrice: (isin: string, day: Day) => boolean): void {
    dropWhere(this.shares, (isin, { closes, dividends }) => {
      const floor = floorOf(isin);
      dropWhere(closes, (day) => day < floor && !isCumPrice(isin, day));
      dropWhere(dividends, (_, [first]) => first === undefined || lastExpiryCounting(first.exDate) < floor);
      return closes.size + dividends.size === 0;
    });
  }

  private share(isin: string): ShareState {
    return getOrAdd(this.shares, isin, () => ({ closes: new Map(), dividends: new Map() }));
  }
}

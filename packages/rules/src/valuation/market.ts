import { daysBetween, type Day } from '../dates.ts';
import { Decimal, type Figure } from '../decimal.ts';
import type { ExpectedDividend } from '../notice.ts';

/** What a fair value is worked out from. Rates are yearly and continuous, and a year has 365 days. */
export interface Market {
  readonly date: Day;
  readonly sharePrice: Figure;
  readonly interestRate: Figure;
  readonly dividends: readonly ExpectedDividend[];
}

export function yearsUntil(market: Market, day: Day): Decimal {
  return new Decimal(daysBetween(market.date, day)).div(365);
}

export function growthUntil(market: Market, day: Day): Decimal {
  return yearsUntil(market, day).times(market.interestRate).exp();
}

/** The dividends that go ex after the valuation date and up to the expiry, at their value today. */
export function dividendsBefore(market: Market, expiry: Day): { exDate: Day; value: Decimal }[] {
  return market.dividends
    .filter(({ exDate }) => exDate > market.date && exDate <= expiry)
    .map(({ exDate, amount }) => ({ exDate, value: new Decimal(amount).div(growthUntil(market, exDate)) }));
}

export function priceLessDividends(market: Market, expiry: Day): Decimal {
  return dividendsBefore(market, expiry).reduce(
    (price, { value }) => price.minus(value),
    new Decimal(market.sharePrice),
  );
}

/** Cost of carry. */
export function forwardPrice(market: Market, expiry: Day): Decimal {
  return priceLessDividends(market, expiry).times(growthUntil(market, expiry));
}

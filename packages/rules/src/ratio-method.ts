import { Decimal, figure, round, type Figure } from './decimal.ts';
import { memoized, memoizedByIdentity } from './memoized.ts';
import type { RatioMethod } from './method.ts';
import type { ContractType } from './notice.ts';
import { isOption, seriesName, type Series } from './series.ts';
import type { AdjustmentRules } from './venues.ts';
import { nextVersion } from './versions.ts';

export const STRIKE_PLACES = 2;
export const PRICE_PLACES = 4;

/** Figures keep to 12 digits, so that they fit the messages however many actions compound. */
const TOO_LARGE = /^\d{13}/;

export type Adjusted = { readonly series: Series } | { readonly refusal: string };

export function lotPlaces(series: Series, rules: AdjustmentRules): number {
  return isOption(series) ? rules.optionLotPlaces : rules.futureLotPlaces;
}

/** A contract's expiries have much the same strikes and lots, so each is scaled once. */
const scalesOf = memoizedByIdentity(({ ratio }: RatioMethod) => ({
  strike: memoized((strike: Figure) => figure(round(new Decimal(strike).times(ratio), STRIKE_PLACES))),
  lot: memoized((places: number) =>
    memoized((lot: Figure) => figure(round(new Decimal(lot).div(ratio), places))),
  ),
}));

/** Strike x R and lot / R, or the reason why the result could not be booked. */
export function adjustSeries(series: Series, method: RatioMethod, rules: AdjustmentRules): Adjusted {
  const { ratio, lotMultiple } = method;
  const scale = scalesOf(method);
  const strike = series.strike === null ? null : scale.strike(series.strike);
  const lotSize =
    lotMultiple === undefined ? scale.lot(lotPlaces(series, rules))(series.lotSize) : series.lotSize;
  const version = nextVersion(series.venue, series.version);

  const refuse = (what: string): Adjusted => ({
    refusal: `the ratio ${ratio} ${what}: ${seriesName(series)}`,
  });
  if (strike === '0') return refuse('rounds a strike to zero');
  if (lotSize === '0') return refuse('rounds a lot to zero');
  if (TOO_LARGE.test(lotSize) || TOO_LARGE.test(strike ?? ''))
    return refuse('gives a figure of more than 12 digits');
  if (version === undefined) return { refusal: `the venue has no version after ${seriesName(series)}` };
  const { venue, contract, expiry, putCall } = series;
  return { series: { venue, contract, expiry, putCall, strike, lotSize, version } };
}

export function referencePricePlaces(type: ContractType, rules: AdjustmentRules): number {
  return type === 'dividend-future' ? rules.dividendFuturePricePlaces : PRICE_PLACES;
}

/** What a future's margin starts from on the effective date. */
export function referencePrice(settlementPrice: Figure, ratio: Figure, places: number): Figure {
  return figure(round(new Decimal(settlementPrice).times(ratio), places));
}

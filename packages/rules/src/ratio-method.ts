import { Decimal, figure, round, type Figure } from './decimal.ts';
import type { RatioMethod } from './method.ts';
import type { ContractType } from './notice.ts';
import { isOption, seriesName, type Series } from './series.ts';
import type { AdjustmentRules } from './venues.ts';
import { nextVersion } from './versions.ts';

export const STRIKE_PLACES = 2;
export const PRICE_PLACES = 4;

/** Figures stay below this, so that they fit the messages however many actions compound. */
const TOO_LARGE = 1e12;

export type Adjusted = { readonly series: Series } | { readonly refusal: string };

export function lotPlaces(series: Series, rules: AdjustmentRules): number {
  return isOption(series) ? rules.optionLotPlaces : rules.futureLotPlaces;
}

/** Strike x R and lot / R, or the reason why the result could not be booked. */
export function adjustSeries(series: Series, method: RatioMethod, rules: AdjustmentRules): Adjusted {
  const { ratio, lotMultiple } = method;
  const strike =
    series.strike === null ? null : round(new Decimal(series.strike).times(ratio), STRIKE_PLACES);
  const lot = new Decimal(series.lotSize);
  const lotSize = lotMultiple === undefined ? round(lot.div(ratio), lotPlaces(series, rules)) : lot;
  const version = nextVersion(series.venue, series.version);

  const refuse = (what: string): Adjusted => ({
    refusal: `the ratio ${ratio} ${what}: ${seriesName(series)}`,
  });
  if (strike?.isZero()) return refuse('rounds a strike to zero');
  if (lotSize.isZero()) return refuse('rounds a lot to zero');
  if (lotSize.gte(TOO_LARGE) || strike?.gte(TOO_LARGE))
    return refuse('gives a figure of more than 12 digits');
  if (version === undefined) return { refusal: `the venue has no version after ${seriesName(series)}` };
  return { series: { ...series, strike: strike && figure(strike), lotSize: figure(lotSize), version } };
}

export function referencePricePlaces(type: ContractType, rules: AdjustmentRules): number {
  return type === 'dividend-future' ? rules.dividendFuturePricePlaces : PRICE_PLACES;
}

/** What a future's margin starts from on the effective date. */
export function referencePrice(settlementPrice: Figure, ratio: Figure, places: number): Figure {
  return figure(round(new Decimal(settlementPrice).times(ratio), places));
}

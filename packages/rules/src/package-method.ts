import { Decimal, figure, round, type Figure } from './decimal.ts';
import { Fraction } from './fraction.ts';
import type { RatioMethod } from './method.ts';
import type { Component } from './notice.ts';
import { PRICE_PLACES } from './ratio-method.ts';

/** What one unit of a contract stands for after a demerger: shares by weight, and perhaps cash. */
export interface Package {
  readonly components: readonly Component[];
  readonly cash: Figure;
}

const WEIGHT_PLACES = 8;

export function holdsShare(basket: Package, isin: string | undefined): boolean {
  return basket.components.some((component) => component.isin === isin);
}

/** What the holder of one share has after an action: shares by ISIN, and cash. */
export interface Proceeds {
  readonly shares: readonly { readonly isin: string; readonly name?: string; readonly count: Fraction }[];
  readonly cash: Fraction;
}

/** An exchange of shares is exact. Any other ratio keeps the component's value: 1 / R shares. */
export function proceedsOfRatio(method: RatioMethod, isin: string): Proceeds {
  const count = method.exchange?.shares ?? Fraction.ONE.over(Fraction.of(method.ratio));
  return { shares: [{ isin, count }], cash: method.exchange?.cash ?? Fraction.ZERO };
}

/** Replaces one component by its proceeds. A share that then stands twice is added together. */
export function replaceComponent(basket: Package, isin: string, proceeds: Proceeds): Package {
  const weights = new Map<string, Fraction>();
  const add = (share: string, weight: Fraction): void => {
    weights.set(share, weight.plus(weights.get(share) ?? Fraction.ZERO));
  };
  let cash = Fraction.of(basket.cash);
  for (const component of basket.components) {
    const weight = Fraction.of(component.weight);
    if (component.isin !== isin) add(component.isin, weight);
    else {
      for (const share of proceeds.shares) add(share.isin, weight.times(share.count));
      cash = cash.plus(weight.times(proceeds.cash));
    }
  }
  return {
    components: [...weights].map(([share, weight]) => ({
      isin: share,
      weight: figure(weight.rounded(WEIGHT_PLACES)),
    })),
    cash: figure(cash.rounded(WEIGHT_PLACES)),
  };
}

/** `100 GB00BDSFG982 + 20 NL0014559478`. A fraction of a share stands apart, to be paid in cash. */
export function deliverable(basket: Package, lotSize: Figure, currency: string): string {
  const whole: string[] = [];
  const inCash: string[] = [];
  for (const { isin, weight } of basket.components) {
    const shares = new Decimal(lotSize).times(weight);
    if (shares.gte(1)) whole.push(`${figure(shares.trunc())} ${isin}`);
    if (!shares.isInteger()) inCash.push(`${figure(shares.mod(1))} ${isin} in cash`);
  }
  const cash = round(new Decimal(lotSize).times(basket.cash), 2);
  return [...whole, ...inCash, ...(cash.isZero() ? [] : [`${cash.toFixed(2)} ${currency}`])].join(' + ');
}

/** A price with the sum that gave it, or what it waits for. */
export type Priced =
  | { readonly price: Figure; readonly working: string; readonly warnings?: readonly string[] }
  | { readonly missing: string };

/** The sum of weight x close, plus any cash. */
export function packageValue(basket: Package, closeOf: (isin: string) => Figure | undefined): Priced {
  let sum = new Decimal(basket.cash);
  const terms: string[] = [];
  const missing: string[] = [];
  for (const { isin, weight } of basket.components) {
    const close = closeOf(isin);
    if (close === undefined) missing.push(isin);
    else {
      sum = sum.plus(new Decimal(weight).times(close));
      terms.push(`${weight} x ${close} (${isin})`);
    }
  }
  if (missing.length > 0) return { missing: `the close of ${missing.join(' and ')}` };
  if (basket.cash !== '0') terms.push(`${basket.cash} in cash`);
  return roundedPrice(terms, sum);
}

export function roundedPrice(terms: readonly string[], sum: Decimal): { price: Figure; working: string } {
  const price = round(sum, PRICE_PLACES);
  const working = `${terms.join(' + ') || '0'} = ${figure(sum)}, to ${PRICE_PLACES} places ${price.toFixed(PRICE_PLACES)}`;
  return { price: figure(price), working };
}

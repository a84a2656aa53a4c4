import {
  dividendPeriodStart,
  dividendSettlementPrice,
  expiryMonth,
  timesAdjusted,
  type CountedDividend,
  type Day,
  type Dividend,
  type Figure,
  type Package,
  type Priced,
  type Series,
} from '@exdate/rules';
import { distinctSorted, sortedBy } from '../collections.ts';
import { isinsIn, type Basis, type Heritage } from '../notices/heritage.ts';
import { coversExpiry } from '../notices/step.ts';
import type { Shares } from '../store/shares.ts';

export type Future = Pick<Series, 'venue' | 'contract' | 'expiry' | 'version'>;

/** The package that a future is on, unless its expiry was left on the plain share. */
export function packageFor(
  { package: basket, expiries }: Basis,
  { venue, contract, expiry }: Future,
): Package | undefined {
  return (expiries?.includes(expiryMonth(venue, contract, expiry)) ?? true) ? basket : undefined;
}

/** A dividend future's final settlement price. */
export function dividendPrice(future: Future, heritage: Heritage, shares: Shares): Priced {
  const bases = [...heritage.formerBases, heritage.basis].map((basis) => ({
    ...basis,
    package: packageFor(basis, future),
  }));
  const start = dividendPeriodStart(future.expiry);
  const stated = sortedBy(
    distinctSorted(bases.flatMap(isinsIn)).flatMap((isin) =>
      shares.dividends(isin, future.venue, future.expiry),
    ),
    ({ exDate }) => exDate,
  ).flatMap((dividend) => {
    const weight =
      dividend.exDate >= start && dividend.exDate <= future.expiry ? weightOf(dividend, bases) : undefined;
    return weight === undefined ? [] : { dividend, weight };
  });

  const basket = packageFor(heritage.basis, future);
  const counting = stated.filter(
    ({ dividend }) => dividend.kind === 'ordinary' || (basket && !isAdjustedFor(dividend, heritage)),
  );
  const period = `from ${start} to ${future.expiry} (zero may be stated)`;
  if (basket) {
    const silent = basket.components.filter(
      ({ isin }) => !stated.some(({ dividend }) => dividend.isin === isin),
    );
    if (silent.length > 0)
      return { missing: `the dividends of ${silent.map(({ isin }) => isin).join(' and ')} ${period}` };
  } else if (counting.length === 0) {
    const { isin } = heritage.basis;
    return {
      missing:
        isin === undefined ? "a notice with the underlying's ISIN" : `the dividends of ${isin} ${period}`,
    };
  }

  const { ratios, unknown } = ratiosFor(future, heritage);
  const counted = counting.map(({ dividend, weight }): CountedDividend => {
    const applying = ratios.filter(({ through }) => dividend.exDate <= through);
    return { dividend, factors: [weight, ...applying.map(({ ratio }) => ratio)] };
  });
  const warnings = counting
    .filter(({ dividend }) => dividend.kind === 'special')
    .map(
      ({ dividend }) =>
        `counts the special dividend of ${dividend.isin} on ${dividend.exDate}, since no notice adjusts for it`,
    );
  if (unknown) warnings.push('lacks the ratio of an earlier adjustment, for which no notice is known');
  return { ...dividendSettlementPrice(counted, heritage.currency), warnings };
}

/** A package counts each share's dividends for the whole period, also those before the demerger. */
function weightOf({ isin, exDate }: Dividend, bases: readonly Basis[]): Figure | undefined {
  const then = bases.findLast(({ from }) => from <= exDate);
  const basket = then?.package ?? bases.find((basis) => basis.package && basis.from > exDate)?.package;
  const weight = basket?.components.find((component) => component.isin === isin)?.weight;
  return weight ?? (!then?.package && then?.isin === isin ? '1' : undefined);
}

function isAdjustedFor({ isin, exDate }: Dividend, { steps }: Heritage): boolean {
  return steps.some(({ effective, notice: { action, underlying } }) => {
    const kinds = [action, ...(action.actions ?? [])].map(({ kind }) => kind);
    return effective === exDate && (underlying.isin ?? isin) === isin && kinds.includes('special-dividend');
  });
}

function ratiosFor(
  future: Future,
  { steps }: Heritage,
): { ratios: { ratio: Figure; through: Day }[]; unknown: boolean } {
  const { venue, contract, expiry, version } = future;
  let byRatio = steps.flatMap((step) =>
    step.method.name === 'ratio' ? { step, ratio: step.method.ratio } : [],
  );
  let unknown = false;
  if (steps.at(-1)?.rules.dividendRatios === 'series') {
    // Every adjustment moves a series on by one version, so version n took the last n ratios.
    const adjusted = byRatio.filter(({ step }) => coversExpiry(step, expiry));
    const times = timesAdjusted(venue, version);
    byRatio = adjusted.slice(Math.max(adjusted.length - times, 0));
    unknown = times > adjusted.length;
  }
  const month = expiryMonth(venue, contract, expiry);
  const ratios = byRatio
    .filter(({ step }) => step.notice.dividends?.maturities?.some((named) => month.startsWith(named)) ?? true)
    .map(({ step, ratio }) => ({ ratio, through: step.notice.dividends?.through ?? step.cumDay }));
  return { ratios, unknown };
}

import { exact, type Fraction } from './fraction.ts';
import { hasTerms, money, needsCumPrice, onlyCountsShares, ratioOf } from './ratio.ts';
import { rulesOf } from './venues.ts';

const CLOSE_OUT_KINDS = ['cash-takeover', 'delisting', 'liquidation'];
const WAITS = { name: 'waits' };
const NOT_NEEDED = { name: 'not-needed' };

export interface Basket {
  shares: { isin: string; weight: Fraction }[];
  cash: Fraction;
}

/** What a notice does to a contract that is on one share, or on the package `basket`. */
export function methodOf(notice, cumPrice: string | undefined, basket: Basket | undefined) {
  if (notice.status === 'cancelled') return { name: 'cancelled' };
  const method = methodForShare(notice, cumPrice);
  if (!basket) return notice.multiplyLots && method.name === 'ratio' ? multiplying(notice, method) : method;

  const { isin } = notice.underlying;
  const component = basket.shares.find((share) => share.isin === isin);
  if (!component) return WAITS;
  if (method === WAITS || method === NOT_NEEDED) return method;
  const perShare = proceedsOfShare(notice, method);
  return perShare ? { name: 'component', basket: substitute(basket, component, perShare) } : WAITS;
}

function methodForShare({ action, ratio: published, venue, effective }, cumPrice) {
  if (action.kind === 'rename') return { name: 'redesignation' };
  if (CLOSE_OUT_KINDS.includes(action.kind)) {
    return {
      name: 'close-out',
      price: action.price ? money(action, action.price) : cumPrice && exact(cumPrice),
    };
  }
  if (action.package) {
    const shares = action.package.map(({ isin, weight }) => ({ isin, weight: exact(weight) }));
    return { name: 'package', basket: { shares, cash: exact(0) } };
  }
  if (!published && !cumPrice && needsCumPrice(action)) return WAITS;
  const unrounded = published ? exact(published) : ratioOf(action, exact(cumPrice ?? 1));
  if (unrounded === null) return NOT_NEEDED;
  const ratio = unrounded.round(rulesOf(venue, effective).ratioPlaces);
  return ratio.isPositive ? { name: 'ratio', ratio } : WAITS;
}

/** One third has no exact decimal, so the share counts are preferred to the rounded ratio. */
function sharesPerShare(action, ratio: Fraction) {
  return exact(1).over(hasTerms(action) && onlyCountsShares(action) ? ratioOf(action, exact(1)) : ratio);
}

function multiplying({ action }, method) {
  const factor = sharesPerShare(action, method.ratio);
  return factor.isWhole && factor.toNumber() <= 1000 ? { ...method, multiplier: factor.toNumber() } : WAITS;
}

/** What the holder of one share has after the action. */
function proceedsOfShare({ action, underlying, newUnderlying }, method): Basket | undefined {
  const isin = newUnderlying?.isin ?? underlying.isin;
  const holding = (weight, cash = exact(0)) => ({ shares: [{ isin, weight: exact(weight) }], cash });
  if (method.name === 'package') return method.basket;
  if (method.name === 'close-out') return method.price && { shares: [], cash: method.price };
  if (method.name === 'redesignation') return holding(1);
  if (action.kind === 'mixed-offer' && hasTerms(action))
    return holding(action.shares, money(action, action.cash));
  return holding(sharesPerShare(action, method.ratio));
}

function substitute(basket: Basket, component, perShare: Basket): Basket {
  const weights = new Map();
  const received = perShare.shares.map(({ isin, weight }) => ({
    isin,
    weight: weight.times(component.weight),
  }));
  for (const { isin, weight } of [...basket.shares.filter((share) => share !== component), ...received]) {
    weights.set(isin, weight.plus(weights.get(isin) ?? 0));
  }
  return {
    shares: [...weights].map(([isin, weight]) => ({ isin, weight: weight.round(8) })),
    cash: basket.cash.plus(perShare.cash.times(component.weight)).round(8),
  };
}

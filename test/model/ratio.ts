import { exact, type Fraction } from './fraction.ts';

const SHARE_COUNT_KINDS = ['split', 'reverse-split', 'bonus-issue', 'share-merger'];

const REQUIRED_TERMS = {
  'special-dividend': 'amount',
  'rights-issue': 'price',
  'capital-repayment': 'amount',
  demerger: 'value',
  'mixed-offer': 'shares',
  'buy-back': 'price',
  combined: 'actions',
  ...Object.fromEntries(SHARE_COUNT_KINDS.map((kind) => [kind, 'before'])),
};

export const hasTerms = (action) => action[REQUIRED_TERMS[action.kind]] !== undefined;

/** After an offer, the later parts of a combined action start from the acquirer's price. */
export function needsCumPrice(action) {
  const first = (action.actions ?? [action]).find(({ kind }) => !SHARE_COUNT_KINDS.includes(kind));
  return first !== undefined && first.kind !== 'mixed-offer';
}

/** An amount of the action, in the underlying's currency. */
export const money = (action, amount = '0') => exact(amount).times(action.rate ?? 1);

/** The exact ratio at cum price `p`; null where no adjustment is needed, and zero where none is possible. */
export function ratioOf(action, p: Fraction): Fraction | null {
  const { before = 1, after = 1, heldShares, newShares, boughtShares, shares } = action;
  if (needsCumPrice(action) && !p.isPositive) return exact(0);
  switch (action.kind) {
    case 'special-dividend': {
      const exOrdinary = p.minus(money(action, action.ordinary));
      return exOrdinary.isPositive
        ? exOrdinary.minus(money(action, action.amount)).over(exOrdinary)
        : exact(0);
    }
    case 'rights-issue': {
      const discount = p.minus(money(action, action.missedDividend)).minus(money(action, action.price));
      const right = discount.over(exact(heldShares).over(newShares).plus(1));
      return right.isPositive ? p.minus(right).over(p) : null;
    }
    case 'capital-repayment': {
      const quoted = money(action, action.amount);
      const perOldShare = action.per === 'new-share' ? quoted.times(after).over(before) : quoted;
      return p.minus(perOldShare).over(p).times(before).over(after);
    }
    case 'demerger':
      return p.minus(money(action, action.value)).over(p);
    case 'mixed-offer': {
      const acquirer = money(action, action.acquirerPrice);
      return acquirer.over(money(action, action.cash).plus(acquirer.times(shares)));
    }
    case 'buy-back': {
      const tender = money(action, action.price);
      if (!tender.minus(p).isPositive) return null;
      const valueLeft = p.times(heldShares).minus(tender.times(boughtShares));
      return valueLeft.over(exact(heldShares).minus(boughtShares).times(p));
    }
    case 'combined':
      return combinedRatio(action, p);
    default:
      return exact(before).over(after);
  }
}

function combinedRatio(action, cumPrice: Fraction) {
  let product = null;
  let price = cumPrice;
  for (const terms of action.actions) {
    const part = { rate: action.rate, ...terms };
    const ratio = ratioOf(part, price);
    if (ratio === null) continue;
    if (!ratio.isPositive) return exact(0);
    product = ratio.times(product ?? 1);
    price = priceAfter(part, price, ratio);
  }
  return product;
}

function priceAfter(part, price: Fraction, ratio: Fraction) {
  if (part.kind === 'mixed-offer') return money(part, part.acquirerPrice);
  if (part.kind !== 'special-dividend') return price.times(ratio);
  return price.minus(money(part, part.ordinary)).minus(money(part, part.amount));
}

import { defineAction, NEEDS_CUM_PRICE, working } from './action-rule.ts';

/** R = (h x P - r x T) / ((h - r) x P), for r shares in h bought back at a price T above P. */
export const buyBack = defineAction({
  required: { boughtShares: 'count', heldShares: 'count', price: 'money' },
  optional: {},
  effect({ boughtShares: bought, heldShares: held, price }, { cumPrice }) {
    if (!held.minus(bought).isPositive) {
      return { method: 'impossible', why: working`buying back ${bought} shares in ${held} leaves none` };
    }
    if (cumPrice === undefined) return NEEDS_CUM_PRICE;
    if (!price.minus(cumPrice).isPositive) {
      return {
        method: 'none',
        why: working`the buy-back price of ${price} is not above the cum price of ${cumPrice}`,
      };
    }
    const remaining = held.times(cumPrice).minus(bought.times(price));
    if (!remaining.isPositive) {
      return { method: 'impossible', why: 'the buy-back pays out at least all that the company is worth' };
    }
    return {
      method: 'ratio',
      ratio: remaining.over(held.minus(bought).times(cumPrice)),
      working: working`(${held} x ${cumPrice} - ${bought} x ${price}) / ((${held} - ${bought}) x ${cumPrice})`,
    };
  },
});

import { defineAction } from './action-rule.ts';

/** Positions close at fair value, on the last close unless the notice gives a price. */
export const delisting = defineAction({
  required: {},
  optional: { price: 'money', interestRate: 'rate' },
  details: ['dividends'],
  effect: ({ price, interestRate }, { cumPrice }) => ({
    method: 'close-out',
    at: 'fair-value',
    sharePrice: price ?? cumPrice,
    interestRate,
  }),
});

import { defineAction } from './action-rule.ts';

/** Positions close at fair value, on the offer price. The exchange's own values need no terms. */
export const cashTakeover = defineAction({
  required: {},
  optional: { price: 'money', interestRate: 'rate' },
  details: ['dividends'],
  effect: ({ price, interestRate }) => ({
    method: 'close-out',
    at: 'fair-value',
    sharePrice: price,
    interestRate,
  }),
});

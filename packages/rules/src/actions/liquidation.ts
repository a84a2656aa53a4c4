import { defineAction } from './action-rule.ts';

/** Positions close at intrinsic value, on what a share receives, which may be nothing. */
export const liquidation = defineAction({
  required: {},
  optional: { price: 'money' },
  effect: ({ price }, { cumPrice }) => ({
    method: 'close-out',
    at: 'intrinsic-value',
    sharePrice: price ?? cumPrice,
  }),
});

import { Fraction } from '../fraction.ts';
import { defineAction, working } from './action-rule.ts';

/** Splits, reverse splits, bonus issues and share-for-share mergers: R = shares before / shares after. */
export const shareExchange = defineAction({
  required: { before: 'count', after: 'count' },
  optional: {},
  effect: ({ before, after }) => ({
    method: 'ratio',
    ratio: before.over(after),
    working: working`${before} / ${after}`,
    exchange: { shares: after.over(before), cash: Fraction.ZERO },
  }),
});

import { defineAction } from './action-rule.ts';

/** A new name, ISIN or contract code, with strikes and lots as they were. */
export const rename = defineAction({
  required: {},
  optional: {},
  effect: () => ({ method: 'redesignation' }),
});

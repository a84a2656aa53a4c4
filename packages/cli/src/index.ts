export { FileRefused, type Problem } from '@exdate/files';
export { Refused } from './failures.ts';
export { adjust, type Adjusted, type AdjustOptions } from './jobs/adjust.ts';
export type { NoticeSummary, Totals } from './jobs/summary.ts';

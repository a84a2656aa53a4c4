export { describeFault, type Checked, type Fault } from './inputs/faults.ts';
export { LIMITS } from './inputs/limits.ts';
export { impossibleTerms, parseNotice } from './inputs/notice.ts';
export { parseInput, type InputName } from './inputs/parse-input.ts';
export { memoized, memoizedByIdentity } from './memoized.ts';
export { flatten, type Envelope, type Flat } from './outputs/flat.ts';
export type { Reject, Seal } from './outputs/records.ts';

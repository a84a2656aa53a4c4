import type { Day, Notice } from '@exdate/rules';
import type { Remark } from '../lines/line.ts';
import type { Plan } from '../notices/plan.ts';
import type { Register } from '../notices/register.ts';
import type { Shares } from '../store/shares.ts';
import type { ContractState } from '../store/state.ts';

/** What the contract-wide results are drawn from. */
export interface ContractView {
  readonly state: ContractState;
  readonly plan: Plan;
  readonly closed: Day;
  /** A notice that still waits, and is effective before this day, has lapsed. */
  readonly horizon: Day;
  readonly shares: Shares;
  readonly register: Register;
  /** Notices that may yet take effect. What they could change is not published until they do. */
  readonly undecided: readonly Notice[];
  /** The versions in which a future is held or priced at its expiry. */
  readonly futureVersions: (expiry: Day) => string[];
  readonly doubts: () => Remark[];
}

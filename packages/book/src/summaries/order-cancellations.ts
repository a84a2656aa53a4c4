import { line, type Line } from '../lines/line.ts';
import type { ContractView } from './contract-view.ts';

/** The id leaves out the notice, so a notice that replaces another revises the one instruction. */
export function orderCancellations({ state, plan }: ContractView): Line[] {
  const { venue, code: contract } = state;
  return plan.steps
    .filter(({ notice, heldBack }) => notice.cancelOrders && !heldBack)
    .map(({ notice, effective, cumDay }) =>
      line('order-cancellations', `${venue}:${contract}:${cumDay}`, effective, {
        notice: notice.id,
        venue,
        contract,
        after_session: cumDay,
      }),
    );
}

import { packageValue } from '@exdate/rules';
import { distinctSorted } from '../collections.ts';
import { line, type Line } from '../lines/line.ts';
import { isinsIn } from '../notices/heritage.ts';
import type { ContractView } from './contract-view.ts';

/** The package's indicative value, on each day that all its closes are known. */
export function packageValues({ state, plan, shares, horizon, undecided }: ContractView): Line[] {
  const { venue, code: contract } = state;
  const isins = plan.heritages.flatMap(({ basis }) => (basis.package ? isinsIn(basis) : []));
  const days = distinctSorted(distinctSorted(isins).flatMap((isin) => [...shares.daysWithClose(isin)]));

  return days.flatMap((date) => {
    const heritage = plan.heritages.findLast(({ from }) => from <= date);
    const basket = heritage?.basis.package;
    if (
      !basket ||
      heritage.ended ||
      date < state.frozenBefore ||
      undecided.some(({ effective }) => effective <= date && effective >= horizon)
    )
      return [];
    const value = packageValue(basket, (isin) => shares.closes(isin, date, venue)[0]);
    if ('missing' in value || basket.components.length === 0) return [];
    const { notice, currency } = heritage;
    const { price, working } = value;
    return line('package-values', `${venue}:${contract}:${date}`, date, {
      notice,
      venue,
      contract,
      price,
      currency,
      date,
      working,
    });
  });
}

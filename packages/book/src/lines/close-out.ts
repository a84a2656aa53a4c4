import {
  fairValue,
  gainPerLot,
  isOption,
  memoizedByIdentity,
  payout,
  seriesName,
  type CloseOutMethod,
  type Figure,
  type Priced,
} from '@exdate/rules';
import { getOrAdd } from '../collections.ts';
import type { Step } from '../notices/step.ts';
import { accountLine } from './line.ts';
import type { Sheet } from './sheet.ts';

/** A tree takes milliseconds, and a series' lines are drawn up again with each of its prices. */
const valuedUnder = memoizedByIdentity<Step, Map<string, Priced>>(() => new Map());

/** Books the payment that closes the positions, and returns the value that it rests on. */
export function addCloseOut(
  sheet: Sheet,
  method: CloseOutMethod,
): { price: Figure; working: string } | undefined {
  const { node, series, step } = sheet;
  if (!node.exists) return undefined;
  const supplied = sheet.supplied('fairValue');
  const value =
    supplied === undefined
      ? computed(sheet, method)
      : { price: supplied, working: `${supplied}, as supplied by the exchange` };
  if ('missing' in value) {
    sheet.waitFor(`${value.missing} for ${seriesName(series)}`);
    return undefined;
  }

  // An option's holder has paid for it, and gets its whole value. A future is margined up to the cum day.
  const settlementPrice = isOption(series) ? null : node.priceOn(step.cumDay);
  if (settlementPrice === undefined) {
    sheet.waitFor(`the settlement price of ${seriesName(series)} on ${step.cumDay}`);
    return value;
  }
  const due = payout(gainPerLot(settlementPrice ?? '0', value.price, series.lotSize), 'per-lot');
  const columns = sheet.columns({
    currency: sheet.currency,
    value_date: sheet.valueDate,
    per_lot: due.perLot,
    source: supplied === undefined ? 'formula' : 'exchange',
    settlement_price: settlementPrice,
    fair_value: value.price,
  } as const);
  sheet.lines.perAccount.push(
    accountLine('close-out-payments', sheet.identity, step.effective, columns, 1, due),
  );
  return value;
}

function computed(sheet: Sheet, method: CloseOutMethod): Priced {
  const { series, step } = sheet;
  const volatility = sheet.supplied('volatility');
  return getOrAdd(valuedUnder(step), `${sheet.identity} ${volatility}`, () =>
    fairValue(series, { ...step, method }, volatility),
  );
}

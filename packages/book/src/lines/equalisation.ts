import {
  Decimal,
  equalisationPerLot,
  padded,
  payout,
  seriesName,
  type RatioMethod,
  type Series,
} from '@exdate/rules';
import { accountLine } from './line.ts';
import type { Sheet } from './sheet.ts';

export function addEqualisation(sheet: Sheet, { ratio, lotMultiple }: RatioMethod, adjusted: Series): void {
  const { node, series, step } = sheet;
  const rounding = step.rules.equalisation;
  const supplied = sheet.supplied('equalisation');
  if (rounding === 'none' || lotMultiple !== undefined) {
    if (supplied !== undefined)
      sheet.note(
        'warnings',
        `No equalisation is due on ${seriesName(series)}, so the amount supplied is not booked`,
      );
    return;
  }

  const price = node.priceOn(step.cumDay);
  const computed =
    price === undefined
      ? undefined
      : payout(equalisationPerLot(price, series.lotSize, adjusted.lotSize, ratio), rounding);
  // The exchange's amount is used to its last digit.
  const due = supplied === undefined ? computed : payout(new Decimal(supplied), 'per-position');
  if (due === undefined)
    return sheet.waitFor(`the settlement price of ${seriesName(series)} on ${step.cumDay}`);
  if (computed && computed.perLot !== due.perLot) {
    const amounts = `${padded(due.perLot, 2)} a lot governs on ${seriesName(series)}; the formula gives ${padded(computed.perLot, 2)}`;
    sheet.note('warnings', `The exchange's equalisation of ${amounts}`);
  }

  const columns = sheet.columns({
    currency: sheet.currency,
    value_date: sheet.valueDate,
    per_lot: due.perLot,
    source: supplied === undefined ? 'formula' : 'exchange',
    settlement_price: price ?? null,
    ratio,
    adjusted_lot_size: adjusted.lotSize,
  } as const);
  sheet.lines.perAccount.push(
    accountLine('equalisation-payments', sheet.identity, step.effective, columns, 1, due),
  );
}

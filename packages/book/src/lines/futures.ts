import {
  gainPerLot,
  payout,
  referencePrice,
  referencePricePlaces,
  seriesKey,
  seriesName,
  type Figure,
} from '@exdate/rules';
import type { SeriesNode } from '../lineage/node.ts';
import { columnsOf } from '../results.ts';
import type { HandoverTerms } from '../store/state.ts';
import { accountLine, line, remark } from './line.ts';
import type { Lines, Sheet, Surroundings } from './sheet.ts';

export function addReferencePrice(sheet: Sheet, ratio: Figure, adjustedLotSize: Figure): Figure | null {
  const { node, series, step } = sheet;
  const price = node.priceOn(step.cumDay);
  if (price === undefined) {
    sheet.waitFor(`the settlement price of ${seriesName(series)} on ${step.cumDay}`);
    return null;
  }
  const { type } = step.contract;
  const reference = referencePrice(price, ratio, referencePricePlaces(type, step.rules));
  const { effective: date, ...columns } = sheet.columns({});
  const figures = { settlement_price: price, reference_price: reference, adjusted_lot_size: adjustedLotSize };
  sheet.lines.once.push(
    line('reference-prices', sheet.identity, date, {
      ...columns,
      ...figures,
      date,
      ratio,
      contract_type: type,
    }),
  );
  return reference;
}

/** The first day's margin on the lots that `node` carries over, whether from the same contract or another. */
export function addVariationMargin(
  lines: Lines,
  node: SeriesNode,
  terms: HandoverTerms,
  multiple: number,
  around: Surroundings,
): void {
  const { notice, date, ratio, referencePrice: reference, from, series } = terms;
  if (reference === null || around.closed < date) return;
  const price = node.child?.priceOn(date);
  if (price === undefined) {
    const text = `the settlement price of ${seriesName(series)} on ${date}`;
    if (node.holders > 0) lines.once.push(remark(node.key, date, { notice, kind: 'waiting', text }));
    return;
  }
  const currency = around.currencyUnder(notice);
  const columns = Object.assign(columnsOf(series), {
    notice,
    currency,
    date,
    ratio,
    reference_price: reference,
    settlement_price: price,
  });
  // The id names the contract that books the margin, and then the series that the lots came from.
  const origin =
    from.contract === series.contract
      ? seriesKey(from)
      : `${series.venue}:${series.contract}:from-${seriesKey(from).slice(from.venue.length + 1)}`;
  const due = payout(gainPerLot(reference, price, series.lotSize), 'per-position');
  lines.perAccount.push(accountLine('variation-margin', `${origin}:${date}`, date, columns, multiple, due));
}

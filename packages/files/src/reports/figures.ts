import { seriesOf, type SeriesColumns } from '@exdate/book';
import { adjustmentRules, lotPlaces, padded, type Day, type Figure, type Venue } from '@exdate/rules';

const FRACTIONAL_LOT_PLACES = 4;

export function paddedOrEmpty(value: Figure | null, places: number): string {
  return value === null ? '' : padded(value, places);
}

export function lotText(lot: Figure): string {
  return lot.includes('.') ? padded(lot, FRACTIONAL_LOT_PLACES) : lot;
}

/** To the places that the venue rounded it to. A lot that no ratio touched is shown as any other. */
export function adjustedLotText(
  adjustment: SeriesColumns & { readonly adjusted_lot_size: Figure; readonly ratio: Figure | null },
  effective: Day,
): string {
  const rules = adjustmentRules(adjustment.venue, effective);
  const places = adjustment.ratio === null ? 0 : lotPlaces(seriesOf(adjustment), rules);
  return padded(lotText(adjustment.adjusted_lot_size), places);
}

export function ratioText(ratio: Figure | null, venue: Venue, effective: Day): string {
  return paddedOrEmpty(ratio, adjustmentRules(venue, effective).ratioPlaces);
}

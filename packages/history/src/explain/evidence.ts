import { seriesOf, type Fact, type Result, type Shared } from '@exdate/book';
import {
  cumDayOf,
  dividendPeriodStart,
  isinsOf,
  replacedIds,
  seriesKey,
  type Day,
  type Notice,
  type Series,
} from '@exdate/rules';

export type SeriesAdjustment = Shared['series-adjustments'];

export function adjustedSeries(adjustment: Shared['position-adjustments']): Series {
  const {
    adjusted_contract: contract,
    adjusted_strike: strike,
    adjusted_lot_size: lotSize,
    adjusted_version: version,
  } = adjustment;
  return { ...seriesOf(adjustment), contract, strike, lotSize, version };
}

/** The day that a result is for. A position is for the day that it is as of. */
export function dateOf(result: Result): Day {
  if (result.topic === 'positions') return result.own.as_of;
  const { shared } = result;
  return 'effective' in shared ? shared.effective : 'date' in shared ? shared.date : shared.after_session;
}

/** The adjustments that led to a result's series, oldest first. Margin and positions are on the new terms. */
export function ancestry(result: Result, adjustments: readonly SeriesAdjustment[]): SeriesAdjustment[] {
  if (!('lot_size' in result.shared)) return [];
  const date = dateOf(result);
  const isOnNewTerms = result.topic === 'positions' || result.topic === 'variation-margin';
  const leadingTo = (series: Series, fits: (effective: Day) => boolean): SeriesAdjustment[] => {
    const into = adjustments.filter(
      (each) => fits(each.effective) && seriesKey(adjustedSeries(each)) === seriesKey(series),
    );
    const last = into
      .map(({ effective }) => effective)
      .sort()
      .at(-1);
    return into
      .filter(({ effective }) => effective === last)
      .flatMap((each) => [...leadingTo(seriesOf(each), (day) => day < each.effective), each]);
  };
  return leadingTo(seriesOf(result.shared), (day) => day < date || (isOnNewTerms && day === date));
}

/** The notices that a result rests on or has rested on, and those that replaced them. */
export function noticesBehind(
  revisions: readonly Result[],
  ancestors: readonly SeriesAdjustment[],
  all: readonly Notice[],
): Notice[] {
  const ids = new Set(
    [...revisions.map(({ shared }) => shared), ...ancestors].flatMap((shared) =>
      'notice' in shared ? shared.notice : [],
    ),
  );
  return all.filter((notice) =>
    revisions.some((result) => {
      if (notice.venue !== result.shared.venue) return false;
      const spansNotices = result.topic === 'final-settlements' || result.topic === 'package-values';
      const names = notice.contracts.some(({ code, becomes }) =>
        [code, becomes].includes(result.shared.contract),
      );
      return (
        [notice.id, ...replacedIds(notice)].some((id) => ids.has(id)) ||
        (spansNotices && names && notice.effective <= dateOf(result))
      );
    }),
  );
}

/** Tells the facts that went into a result from the rest of its partition. */
export function evidenceTest(
  result: Result,
  ancestors: readonly SeriesAdjustment[],
  notices: readonly Notice[],
): (fact: Fact) => boolean {
  const { topic, shared, own } = result;
  const date = dateOf(result);
  const cumDay = cumDayOf(shared.venue, date);
  const account = 'account' in own ? own.account : undefined;
  const itself = 'lot_size' in shared ? seriesKey(seriesOf(shared)) : undefined;
  const lineage = new Set([itself, ...ancestors.map((each) => seriesKey(seriesOf(each)))]);
  const isins = new Set(notices.flatMap(isinsOf));
  const isValuation = topic === 'final-settlements' || topic === 'package-values';
  const usesPrices = 'settlement_price' in shared;

  return (fact) => {
    switch (fact.type) {
      case 'notice':
        return notices.some(({ id, venue }) => id === fact.notice.id && venue === fact.notice.venue);
      case 'approval':
        return notices.some(({ id, venue }) => id === fact.notice && venue === fact.venue);
      case 'position':
        return (
          fact.account === account &&
          lineage.has(seriesKey(fact.series)) &&
          (topic === 'positions' || fact.asOf < date)
        );
      case 'handover':
        return fact.account === account && lineage.has(seriesKey(fact.series)) && fact.date <= date;
      case 'price': {
        const key = usesPrices ? seriesKey(fact.series) : '';
        if (topic !== 'variation-margin') return key === itself && fact.date === cumDay;
        return (key === itself && fact.date === date) || (lineage.has(key) && fact.date === cumDay);
      }
      case 'series-values':
        return (
          topic !== 'positions' &&
          topic !== 'position-adjustments' &&
          fact.date === date &&
          seriesKey(fact.series) === itself
        );
      case 'close': {
        const isCumPrice = notices.some(
          (notice) => notice.cumPrice === undefined && cumDayOf(notice.venue, notice.effective) === fact.date,
        );
        return isins.has(fact.isin) && (isCumPrice || (isValuation && fact.date === date));
      }
      case 'dividend':
        return (
          topic === 'final-settlements' &&
          isins.has(fact.isin) &&
          fact.exDate >= dividendPeriodStart(date) &&
          fact.exDate <= date
        );
      default:
        return false;
    }
  };
}

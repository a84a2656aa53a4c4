import type { FormerTerms } from './former-terms.ts';
import type { Holdings } from './holdings.ts';
import { keyOf } from './series.ts';

export function groupBy<T>(items: Iterable<T>, nameOf: (item: T) => string) {
  const groups = new Map<string, T[]>();
  for (const item of items) {
    const name = nameOf(item);
    if (!groups.has(name)) groups.set(name, []);
    groups.get(name).push(item);
  }
  return groups;
}

/** Enters one day's positions and prices, each under the series that it counts for. */
export function enterDay(holdings: Holdings, terms: FormerTerms, date: string, facts) {
  const readings = [...groupBy(facts, ({ series }) => keyOf(series)).values()].flatMap((ofSeries) => {
    const reading = terms.read(ofSeries[0].series, date);
    return reading ? ofSeries.flatMap((fact) => restate(fact, reading)) : [];
  });

  for (const rivals of groupBy(readings, ({ series, account }) => `${keyOf(series)}|${account}`).values()) {
    const { type, series, account } = rivals[0];
    if (type === 'price') holdings.statePrice(series, date, preferCorrected(latest(rivals)).price);
    else holdings.statePosition(series, account, lotsOf(rivals, date), date);
  }
}

function restate(fact, { series, times, over, correctedOn }) {
  if (fact.type === 'price') return [{ ...fact, series, correctedOn }];
  const [long, short] = [fact.long, fact.short].map((lots) => (lots * times) / over);
  return Number.isInteger(long) && Number.isInteger(short)
    ? [{ ...fact, series, correctedOn, long, short }]
    : [];
}

const latest = (rivals) => rivals.filter((one) => rivals.every((other) => other.sequence <= one.sequence));

const preferCorrected = (rivals) => rivals.find(({ correctedOn }) => correctedOn === null) ?? rivals[0];

/** Settles between an account's statements of one day on both sets of terms. */
function lotsOf(rivals, date: string) {
  const open = latest(rivals.filter(({ long, short }) => long + short > 0));
  if (open.length === 0) return rivals[0];
  if (!open.some(({ correctedOn }) => correctedOn !== null && date < correctedOn))
    return preferCorrected(open);
  return open.reduce((a, b) => ({ long: a.long + b.long, short: a.short + b.short }));
}

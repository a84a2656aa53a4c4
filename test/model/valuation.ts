import { dividendYearEnd, expiryOf } from './calendar.ts';
import { exact, sum } from './fraction.ts';
import type { KnownFacts } from './known-facts.ts';
import type { Schedule } from './schedule.ts';
import { covers, keyOf } from './series.ts';
import { groupBy } from './statements.ts';
import { rulesOf } from './venues.ts';

function valueOf(known: KnownFacts, { shares, cash }, day: string) {
  const parts = shares.map(({ isin, weight }) => {
    const [close] = known.closesOf(isin, day);
    return close && weight.times(close);
  });
  return parts.includes(undefined) ? undefined : sum([cash, ...parts]);
}

export function* packageValues(known: KnownFacts, schedule: Schedule, venue: string) {
  const days = new Set<string>(known.closes.holding().map(({ date }) => date));
  const contracts = new Set<string>(schedule.steps.map(({ contract, entry }) => entry.becomes ?? contract));
  for (const contract of contracts) {
    for (const date of days) {
      const step = schedule
        .lineage(contract, date)
        .findLast(({ method, entry }) => method.basket && entry.adjust !== false);
      const value = step && valueOf(known, step.method.basket, date);
      if (value) yield ['package-values', { venue, contract, date, price: String(value.round(4)) }];
    }
  }
}

/** `series` are those that were held or priced in the end. */
export function* finalSettlements(known: KnownFacts, schedule: Schedule, venue: string, series) {
  const futures = [...series.filter(({ putCall }) => !putCall), ...namedMaturities(schedule, venue)];
  const maturities = groupBy(futures, (future) => keyOf({ ...future, lotSize: null }));
  for (const [{ contract, expiry, version }] of maturities.values()) {
    const origin = schedule.origin(contract, expiry);
    const waits = (step) => step.contract === contract && step.date <= expiry && step.state === 'waiting';
    if (!origin || !known.hasClosed(venue, expiry) || schedule.steps.some(waits)) continue;

    const lineage = schedule.lineage(contract, expiry);
    if (lineage.some((step) => step.method.name === 'close-out' && covers(step, expiry))) continue;
    const packages = lineage.filter((step) => step.method.basket && covers(step, expiry));
    const price =
      origin.entry.type === 'dividend-future'
        ? dividendTotal(known, { venue, expiry, version }, origin, lineage, packages)
        : packages.length > 0 && valueOf(known, packages.at(-1).method.basket, expiry);
    if (!price) continue;
    const { currency } = origin.notice.underlying;
    const row = { venue, contract, expiry, version, price: String(price.round(4)), currency, date: expiry };
    yield ['final-settlements', row];
  }
}

function namedMaturities(schedule: Schedule, venue: string) {
  return schedule.steps
    .filter(({ state, entry }) => state === 'in-effect' && entry.type === 'dividend-future')
    .flatMap(({ notice, entry }) =>
      (notice.dividends?.maturities ?? [])
        .filter((maturity) => maturity.length > 4)
        .map((month) => {
          const contract = entry.becomes ?? entry.code;
          const expiry = expiryOf(venue, contract, month);
          const adjustments = ratiosOf(schedule.lineage(contract, expiry)).filter((step) =>
            covers(step, expiry),
          );
          return {
            venue,
            contract,
            expiry,
            version: rulesOf(venue, expiry).versions?.[adjustments.length] ?? '',
          };
        }),
    );
}

const ratiosOf = (lineage) => lineage.filter(({ method }) => method.name === 'ratio');

function dividendTotal(known: KnownFacts, future, origin, lineage, packages) {
  const yearStart = dividendYearEnd(Number(future.expiry.slice(0, 4)) - 1);
  const shareOn = (day) =>
    lineage.findLast(({ date, notice }) => date <= day && notice.newUnderlying?.isin)?.notice.newUnderlying
      .isin ?? origin.isin;
  const weightOf = ({ isin, exDate }) => {
    if (packages.length === 0) return isin === shareOn(exDate) ? exact(1) : undefined;
    const [first] = packages;
    const { basket } = (packages.findLast(({ date }) => date <= exDate) ?? first).method;
    const component = exDate < first.date && isin === shareOn(exDate) ? shareOn(first.date) : isin;
    return basket.shares.find((share) => share.isin === component)?.weight;
  };
  const isAdjustedFor = ({ isin, exDate }) =>
    lineage.some((step) => step.isin === isin && step.date === exDate);
  const counts = (dividend) =>
    dividend.kind === 'ordinary' || (packages.length > 0 && !isAdjustedFor(dividend));

  const inPeriod = known.dividends
    .holding()
    .filter(({ exDate }) => exDate > yearStart && exDate <= future.expiry);
  const counted = inPeriod.filter((dividend) => weightOf(dividend) && counts(dividend));
  const isStated = ({ isin }) => inPeriod.some((dividend) => dividend.isin === isin);
  const isForeign = ({ currency }) => currency && currency !== origin.notice.underlying.currency;
  const isComplete =
    packages.length > 0 ? packages.at(-1).method.basket.shares.every(isStated) : counted.length > 0;
  if (!isComplete || counted.some((dividend) => isForeign(dividend) && !dividend.rate)) return undefined;

  const ratios = ratiosTakenBy(future, lineage);
  return sum(
    counted.map((dividend) =>
      ratios
        .filter(({ notice, cumDay }) => dividend.exDate <= (notice.dividends?.through ?? cumDay))
        .reduce((amount, { method }) => amount.times(method.ratio), exact(dividend.amount))
        .times(isForeign(dividend) ? dividend.rate : 1)
        .times(weightOf(dividend)),
    ),
  );
}

function ratiosTakenBy({ venue, expiry, version }, lineage) {
  const { versions } = rulesOf(venue, expiry);
  const all = ratiosOf(lineage);
  const ofExpiry = all.filter((step) => covers(step, expiry));
  const taken = versions ? ofExpiry.toReversed().slice(0, versions.indexOf(version)) : all;
  return taken.filter(
    ({ notice }) => notice.dividends?.maturities?.some((name) => expiry.startsWith(name)) ?? true,
  );
}

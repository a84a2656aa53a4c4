import { addDays, cumDayOf, seriesKey, type Day, type Notice, type Series } from '@exdate/rules';
import { getOrAdd, sortedBy } from '../collections.ts';
import type { FormerTerms } from '../notices/former-terms.ts';
import type { Plan } from '../notices/plan.ts';
import { fateOf, type Step } from '../notices/step.ts';
import type { Feed } from './node.ts';
import { inLowestTerms, type Rescaling } from './rescaling.ts';

/** A series that was in use on a day, on today's terms for that day. */
export interface Sighting {
  readonly series: Series;
  readonly day: Day;
}

/** Which series a statement is really about. */
export type Reading =
  | { readonly series: Series; readonly terms: Feed['terms']; readonly rescaling?: Rescaling }
  | {
      readonly doubt: {
        readonly notice: Notice;
        readonly corrected?: string;
        readonly between: readonly Series[];
      };
    };

interface Lead {
  readonly former: FormerTerms;
  readonly origin: Series;
  /** Undefined where the corrected terms close the series or take it to another contract. */
  readonly now: Series | undefined;
  /** What one lot of the origin has become, on the former terms and on today's. */
  readonly lots: { readonly then: number; readonly now: number };
}

export function isSameReading(a: Reading, b: Reading): boolean {
  const text = (reading: Reading): string =>
    'doubt' in reading
      ? [reading.doubt.notice.id, reading.doubt.corrected, ...reading.doubt.between.map(seriesKey)].join()
      : [
          reading.terms,
          seriesKey(reading.series),
          reading.rescaling?.notice.id,
          reading.rescaling?.by,
        ].join();
  return text(a) === text(b);
}

/** The days on which the reading of a statement can change because of these terms. */
export function turningDays({ notice, rename, from, steps, until, lastDay }: FormerTerms): Day[] {
  const days = [
    ...steps.map(({ effective }) => effective),
    from,
    rename?.effective ?? from,
    until,
    ...[notice.effective, until, lastDay].map((day) => addDays(day, 1)),
  ];
  return days.filter((day) => day >= from);
}

/**
 * Reads the statements of one day. Each earlier series is taken forward on former terms and on today's,
 * which pairs them without ever dividing by a ratio.
 */
export function readerFor(
  day: Day,
  code: string,
  plan: Plan,
  earlier: readonly Sighting[],
): (series: Series) => Reading {
  const inUse = plan.formerTerms.filter(({ from, lastDay }) => from <= day && day <= lastDay);
  if (inUse.length === 0) return (series) => ({ series, terms: 'own' });

  const today = sortedBy([...plan.steps, ...plan.incoming], ({ effective }) => effective);
  const expected = new Set<string>();
  const leads = new Map<string, Lead[]>();
  for (const sighting of earlier) {
    const carried = carry(sighting, today, day);
    const now = carried.series?.contract === code ? carried.series : undefined;
    if (now) expected.add(seriesKey(now));
    for (const former of inUse) {
      const then = carry(sighting, former.steps, day);
      const withdrawn = then.changes.find(({ step }) => former.withdrawn.includes(step));
      const changedBy =
        withdrawn ?? carried.changes.find(({ step }) => day <= former.until && former.added.includes(step));
      if (!then.series || !changedBy) continue;
      const lots = { then: then.lots, now: carried.lots };
      getOrAdd(leads, seriesKey(then.series), () => []).push({ former, origin: changedBy.from, now, lots });
    }
  }
  const untraced = inUse.find((former) => mayBeHandedOver(former, day, plan));

  return (series) => {
    const isExpected = expected.has(seriesKey(series));
    // After the day of the correction, a series that today's terms give is taken at its word.
    const likely = (leads.get(seriesKey(series)) ?? []).filter(
      ({ former, origin }) =>
        day <= former.until ||
        (!isExpected && (mayHaveBeenApplied(former) || !couldBeListed(series, origin))),
    );
    const [first] = likely;
    if (!first)
      return untraced?.rename && !isExpected
        ? { doubt: { notice: untraced.rename, corrected: untraced.notice.id, between: [] } }
        : { series, terms: 'own' };

    const believed = likely.some(({ former }) => day < former.until);
    const mayBeNew = likely.every(
      ({ former, origin }) => day > former.until && couldBeListed(series, origin),
    );
    const options = [
      ...likely.map(({ now }) => now),
      ...((isExpected && !believed) || mayBeNew ? [series] : []),
    ];
    const distinct = new Map(options.map((option) => [option && seriesKey(option), option]));
    const [only] = distinct.values();
    const notice =
      sortedBy(likely, ({ former }) => former.notice.id)[0]?.former.notice ?? first.former.notice;
    if (only && distinct.size === 1) {
      const terms = seriesKey(only) === seriesKey(series) ? 'own' : believed ? 'apart' : 'echo';
      if (likely.every(({ lots }) => lots.then === lots.now)) return { series: only, terms };
      const { then, now } = first.lots;
      const isClear =
        (believed || !isExpected) && likely.every(({ lots }) => lots.now * then === lots.then * now);
      return {
        series: only,
        terms,
        rescaling: { notice, by: isClear ? inLowestTerms(now, then) : undefined },
      };
    }
    const between = sortedBy(
      [...distinct.values()].filter((option) => option !== undefined),
      seriesKey,
    );
    return { doubt: { notice, between } };
  };
}

/** Whether a statement of this day may hold lots that another contract handed over on its former terms. */
function mayBeHandedOver(former: FormerTerms, day: Day, { incoming }: Plan): boolean {
  const { rename, notice, until, withdrawn } = former;
  const isUndone = ({ contract }: Step): boolean =>
    !incoming.some((step) => step.contract.code === contract.code && step.effective <= day);
  return (
    rename !== undefined &&
    rename.effective <= day &&
    (day <= until || ((day === notice.effective || mayHaveBeenApplied(former)) && withdrawn.some(isUndone)))
  );
}

/** Terms that were corrected before their cum day were never booked, unless the correction reached us late. */
function mayHaveBeenApplied({ notice, until }: FormerTerms): boolean {
  return until >= cumDayOf(notice.venue, notice.effective);
}

/** Exchanges list strikes in steps of 0.05 or more, except on the cheapest shares. */
const LISTABLE_STRIKE = /^[01]\.|^\d+(\.\d5?)?$/;

/** New strikes on the usual lot are listed all the time; what only a ratio gives is not. */
function couldBeListed({ lotSize, version, strike }: Series, origin: Series): boolean {
  return (
    lotSize === origin.lotSize &&
    version === origin.version &&
    (strike === null || LISTABLE_STRIKE.test(strike))
  );
}

/** Where a series stands on a later day; undefined once it is closed out. */
function carry(
  sighting: Sighting,
  steps: readonly Step[],
  until: Day,
): { series: Series | undefined; lots: number; changes: { step: Step; from: Series }[] } {
  let { series, day } = sighting;
  let lots = 1;
  const changes = [];
  for (const step of steps) {
    if (step.effective <= day || step.effective > until || step.contract.code !== series.contract) continue;
    const fate = fateOf(series, step);
    if (fate.kind === 'closed')
      return { series: undefined, lots, changes: [...changes, { step, from: series }] };
    if (fate.kind !== 'adjusted') continue;
    if (seriesKey(fate.to) !== seriesKey(series) || fate.multiple !== 1) changes.push({ step, from: series });
    [series, day, lots] = [fate.to, step.effective, lots * fate.multiple];
  }
  return { series, lots, changes };
}

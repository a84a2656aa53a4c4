import { addBusinessDays } from './calendar.ts';
import { displacements } from './governing.ts';
import type { KnownFacts } from './known-facts.ts';
import { Schedule } from './schedule.ts';
import { covers, keyOf, successorOf } from './series.ts';

/**
 * Reads a statement or price that may have been made on terms that were corrected since. Each correction
 * has a former schedule: the one that stood before it. A series is taken forward on that and on the true one.
 */
export class FormerTerms {
  private readonly corrections;
  private readonly seen = new Map();

  constructor(
    private readonly known: KnownFacts,
    notices,
    private readonly schedule: Schedule,
  ) {
    this.corrections = correctionsOf(known, notices);
  }

  /**
   * The series that a fact of this date counts for, with the factor on its lots; null when in doubt.
   * Dates must be read in order.
   */
  read(series, date: string) {
    const pending = this.corrections.filter(({ day }) => date <= day);
    const past = this.corrections.filter(({ day }) => date > day).toReversed();
    for (const correction of [...pending, ...past]) {
      const reading = this.readBefore(correction, series, date);
      if (reading !== undefined) return reading;
    }
    this.seen.set(`${keyOf(series)}|${date}`, { series, date });
    return { series, times: 1, over: 1, correctedOn: null };
  }

  private readBefore({ day, former }, series, date: string) {
    const pairs = [...this.seen.values()]
      .filter((origin) => origin.series.expiry === series.expiry && origin.series.putCall === series.putCall)
      .map((origin) => ({
        origin,
        was: forward(former, origin, date),
        is: forward(this.schedule, origin, date),
      }))
      .filter(({ was, is }) => was.path !== is.path);
    const gives = (end) => end.series !== null && keyOf(end.series) === keyOf(series);
    const matches = pairs.filter(({ was }) => gives(was));
    if (matches.length === 0) return undefined;

    const [{ origin, was, is }] = matches;
    const isAlsoCorrected = pairs.some((pair) => gives(pair.is));
    if (matches.every((pair) => gives(pair.is) && pair.is.lots === pair.was.lots)) return undefined;
    if (date > day) {
      const showsIt = series.lotSize !== origin.series.lotSize || series.version !== origin.series.version;
      const lastDay = addBusinessDays(series.venue, was.since ?? is.since, this.known.window + 1);
      if (isAlsoCorrected || !showsIt || date > lastDay) return undefined;
    }
    const partners = new Set(matches.map((pair) => pair.is.series && keyOf(pair.is.series)));
    if (partners.size > 1 || is.series?.contract !== series.contract) return null;
    if (date === day && isAlsoCorrected && !gives(is)) return null;
    return { series: is.series, times: is.lots, over: was.lots, correctedOn: day };
  }
}

/** Where a series that was seen on one day stands on a later one, and by which adjustments. */
function forward(schedule: Schedule, origin, until: string) {
  const end = { series: origin.series, lots: 1, path: '', since: undefined };
  let day = origin.date;
  for (const step of schedule.steps) {
    if (step.state !== 'in-effect' || step.date <= day || step.date > until) continue;
    if (step.contract !== end.series?.contract || !covers(step, end.series.expiry)) continue;
    end.series = step.method.name === 'close-out' ? null : successorOf(step, end.series);
    end.lots *= step.method.multiplier ?? 1;
    end.path += `${step.notice.id}:${step.method.ratio};`;
    end.since ??= step.date;
    day = step.date;
  }
  return end;
}

/** Oldest first. */
function correctionsOf(known: KnownFacts, notices) {
  const decided = (schedule: Schedule) => {
    for (const date of schedule.dates) schedule.decide(date, () => []);
    return schedule;
  };
  const displaced = notices.flatMap(({ contracts, effective }) =>
    contracts.flatMap(({ code }) => displacements(notices, code, effective)),
  );
  const correcting = notices.filter((notice) => displaced.some(({ by }) => by.includes(notice)));
  const corrects = (later, earlier) =>
    displaced.some(({ notice, by }) => notice === earlier && by.includes(later));

  const byNotice = correcting.map((correction) => {
    const cameSince = (notice) =>
      notice === correction ||
      corrects(notice, correction) ||
      (correcting.includes(notice) && notice.issued > correction.issued);
    return { day: correction.issued, standing: notices.filter((notice) => !cameSince(notice)) };
  });

  const byClose = [{ standing: notices }, ...byNotice].flatMap(({ standing }) =>
    decided(new Schedule(known, standing)).steps.flatMap((step) =>
      known
        .closesOf(step.isin, step.cumDay)
        .slice(1)
        .map((close) => ({
          day: step.date,
          standing,
          closeOf: (isin, day) =>
            isin === step.isin && day === step.cumDay ? close : known.closesOf(isin, day)[0],
        })),
    ),
  );

  return [...byNotice, ...byClose]
    .map(({ day, standing, closeOf }) => ({ day, former: decided(new Schedule(known, standing, closeOf)) }))
    .sort((a, b) => a.day.localeCompare(b.day));
}

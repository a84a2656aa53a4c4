import { addDays, type Day, type Notice, type Series } from '@exdate/rules';
import { getOrAdd, sortedBy } from '../collections.ts';
import type { FormerTerms } from '../notices/former-terms.ts';
import type { Plan } from '../notices/plan.ts';
import { fateOf, type Step } from '../notices/step.ts';
import { keyOf } from '../store/listing.ts';
import type { Feed } from './node.ts';

/** A series that was in use on a day, on today's terms for that day. */
export interface Sighting {
  readonly series: Series;
  readonly day: Day;
}

/** Which series a statement is really about. */
export type Reading =
  | { readonly series: Series; readonly terms: Feed['terms'] }
  | { readonly doubt: { readonly notice: Notice; readonly between: readonly Series[] } };

interface Lead {
  readonly former: FormerTerms;
  readonly origin: Series;
  /** Undefined where the corrected terms close the series or take it to another contract. */
  readonly now: Series | undefined;
}

export function isSameReading(a: Reading, b: Reading): boolean {
  const text = (reading: Reading): string =>
    'doubt' in reading
      ? [reading.doubt.notice.id, ...reading.doubt.between.map(keyOf)].join()
      : `${reading.terms} ${keyOf(reading.series)}`;
  return text(a) === text(b);
}

/** The days on which the reading of a statement can change because of these terms. */
export function turningDays({ notice, steps, until, lastDay }: FormerTerms): Day[] {
  const days = [
    ...steps.map(({ effective }) => effective),
    until,
    ...[notice.effective, until, lastDay].map((day) => addDays(day, 1)),
  ];
  return days.filter((day) => day >= notice.effective);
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
  const inUse = plan.formerTerms.filter(({ notice, lastDay }) => notice.effective <= day && day <= lastDay);
  if (inUse.length === 0) return (series) => ({ series, terms: 'own' });

  const today = sortedBy([...plan.steps, ...plan.incoming], ({ effective }) => effective);
  const expected = new Set<string>();
  const leads = new Map<string, Lead[]>();
  for (const sighting of earlier) {
    const carried = carry(sighting, today, day)?.series;
    const now = carried?.contract === code ? carried : undefined;
    if (now) expected.add(keyOf(now));
    for (const former of inUse) {
      const then = carry(sighting, former.steps, day);
      const changedBy = then?.changes.find(({ step }) => former.withdrawn.includes(step));
      if (then && changedBy)
        getOrAdd(leads, keyOf(then.series), () => []).push({ former, origin: changedBy.from, now });
    }
  }
  const undoneRename = inUse.find(
    ({ withdrawn, notice, until }) =>
      (day <= until || day === notice.effective) &&
      withdrawn.some(
        ({ contract }) =>
          contract.becomes === code && !plan.incoming.some((step) => step.contract.code === contract.code),
      ),
  );

  return (series) => {
    const isExpected = expected.has(keyOf(series));
    // After the day of the correction, former terms are assumed only for a series that cannot be a real one.
    const likely = (leads.get(keyOf(series)) ?? []).filter(
      ({ former, origin }) => day <= former.until || !(isExpected || couldBeListed(series, origin)),
    );
    const [first] = likely;
    if (!first)
      return undoneRename && !isExpected
        ? { doubt: { notice: undoneRename.notice, between: [] } }
        : { series, terms: 'own' };

    const believed = likely.some(({ former }) => day < former.until);
    const options = [...likely.map(({ now }) => now), ...(isExpected && !believed ? [series] : [])];
    const distinct = new Map(options.map((option) => [option && keyOf(option), option]));
    const [only] = distinct.values();
    if (only && distinct.size === 1) {
      return { series: only, terms: keyOf(only) === keyOf(series) ? 'own' : believed ? 'apart' : 'echo' };
    }
    const between = sortedBy(
      [...distinct.values()].filter((option) => option !== undefined),
      keyOf,
    );
    const notice =
      sortedBy(likely, ({ former }) => former.notice.id)[0]?.former.notice ?? first.former.notice;
    return { doubt: { notice, between } };
  };
}

/** A new strike on the usual lot is listed all the time; a lot or version that only a ratio gives is not. */
function couldBeListed(series: Series, origin: Series): boolean {
  return series.lotSize === origin.lotSize && series.version === origin.version;
}

function carry(
  sighting: Sighting,
  steps: readonly Step[],
  until: Day,
): { series: Series; changes: { step: Step; from: Series }[] } | undefined {
  let { series, day } = sighting;
  const changes = [];
  for (const step of steps) {
    if (step.effective <= day || step.effective > until || step.contract.code !== series.contract) continue;
    const fate = fateOf(series, step);
    if (fate.kind === 'closed') return undefined;
    if (fate.kind !== 'adjusted') continue;
    if (keyOf(fate.to) !== keyOf(series)) changes.push({ step, from: series });
    [series, day] = [fate.to, step.effective];
  }
  return { series, changes };
}

import { memoized } from './memoized.ts';

/** A calendar day, `2022-12-06`. Days compare as strings. */
export type Day = string;

/** A calendar month, `2022-12`. */
export type Month = string;

const MS_PER_DAY = 86_400_000;
const [THURSDAY, FRIDAY] = [4, 5];

export function isDay(text: string): boolean {
  if (!/^\d{4}-\d\d-\d\d$/.test(text)) return false;
  const time = Date.parse(text);
  return !Number.isNaN(time) && new Date(time).toISOString().startsWith(text);
}

// Reading and spelling a date are slow, and a book meets the same few again and again.
export const daysSinceEpoch = memoized((day: Day): number => Date.parse(day) / MS_PER_DAY);
export const dayFromEpoch = memoized((days: number): Day =>
  new Date(days * MS_PER_DAY).toISOString().slice(0, 10),
);

export function addDays(day: Day, days: number): Day {
  return dayFromEpoch(daysSinceEpoch(day) + days);
}

export function daysBetween(from: Day, to: Day): number {
  return daysSinceEpoch(to) - daysSinceEpoch(from);
}

/** 0 is Sunday. */
export function weekday(day: Day): number {
  return (((daysSinceEpoch(day) + THURSDAY) % 7) + 7) % 7;
}

export function monthOf(day: Day): Month {
  return day.slice(0, 7);
}

export function yearOf(day: Day): number {
  return Number(day.slice(0, 4));
}

/** Undefined for a fifth Friday that the month does not have. */
export function nthFriday(month: Month, nth: number): Day | undefined {
  const day = addDays(thirdFriday(month), (nth - 3) * 7);
  return monthOf(day) === month ? day : undefined;
}

export function thirdFriday(month: Month): Day {
  const earliest = `${month}-15`;
  return addDays(earliest, (FRIDAY - weekday(earliest) + 7) % 7);
}

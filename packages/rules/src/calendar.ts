import { addDays, weekday, yearOf, type Day } from './dates.ts';
import { VENUES, type Venue } from './venues.ts';

/** Easter Sunday, by the Gregorian computus. */
function easter(year: number): Day {
  const golden = year % 19;
  const century = Math.floor(year / 100);
  const moonShift = century - Math.floor(century / 4) - Math.floor((8 * century + 13) / 25);
  const age = (moonShift + 19 * golden + 15) % 30;
  const toFullMoon = age === 29 || (age === 28 && golden > 10) ? age - 1 : age;
  const fullMoon = addDays(`${year}-03-21`, toFullMoon);
  return addDays(fullMoon, 7 - weekday(fullMoon));
}

export function isBusinessDay(venue: Venue, day: Day): boolean {
  const { fixed, fromEaster } = VENUES[venue].holidays;
  if (weekday(day) % 6 === 0 || fixed.includes(day.slice(5))) return false;
  const sunday = easter(yearOf(day));
  return !fromEaster.some((offset) => addDays(sunday, offset) === day);
}

export function addBusinessDays(venue: Venue, from: Day, count: number): Day {
  let day = from;
  for (let left = Math.abs(count); left > 0;) {
    day = addDays(day, Math.sign(count));
    if (isBusinessDay(venue, day)) left -= 1;
  }
  return day;
}

/** The last day on the old terms. */
export function cumDayOf(venue: Venue, effective: Day): Day {
  return addBusinessDays(venue, effective, -1);
}

const euronext = {
  ratioPlaces: 8,
  optionLotPlaces: 0,
  futureLotPlaces: 0,
  dividendPricePlaces: 4,
  equalisation: 'per-lot',
  /** In order of succession; null where an adjustment leaves the version alone. */
  versions: null,
  fixedHolidays: ['01-01', '05-01', '12-25', '12-26'],
  daysFromEaster: [-2, 1],
};

const yearEnd = [...euronext.fixedHolidays, '12-24', '12-31'];

const oslo = { ...euronext, fixedHolidays: [...yearEnd, '05-17'], daysFromEaster: [-3, -2, 1, 39, 50] };

const idem = {
  ...euronext,
  ratioPlaces: 6,
  equalisation: null,
  versions: ['', 'X', 'Y', 'Z'],
  fixedHolidays: [...yearEnd, '08-15'],
};

const eurex = {
  ...euronext,
  futureLotPlaces: 4,
  dividendPricePlaces: 3,
  equalisation: 'per-position',
  versions: Array.from({ length: 100 }, (_, n) => (n === 0 ? '' : String(n))),
  fixedHolidays: yearEnd,
};

const earlierEurex = { ...eurex, optionLotPlaces: 4, equalisation: null };

export function rulesOf(venue: string, day: string) {
  if (venue === 'eurex') return day < '2025-11-14' ? earlierEurex : eurex;
  if (venue === 'idem') return idem;
  return venue === 'euronext-oslo' ? oslo : euronext;
}

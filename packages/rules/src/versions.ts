import { VENUES, type Venue } from './venues.ts';

const LETTERS = ['', 'X', 'Y', 'Z'];

/** One spelling for each version, empty for an unadjusted series. Undefined if the venue has no such. */
export function normalVersion(venue: Venue, text: string): string | undefined {
  if (text === '') return text;
  const version = text.toUpperCase().replace(/^0+(?=\d*$)/, '');
  switch (VENUES[venue].versions) {
    case 'letters':
      return LETTERS.includes(version) ? version : undefined;
    case 'numbers':
      return /^\d{0,3}$/.test(version) ? version : undefined;
    case 'unchanged':
      return /^[A-Z0-9]{0,4}$/.test(version) ? version : undefined;
  }
}

/** Undefined when the venue has no version left to give. */
export function nextVersion(venue: Venue, version: string): string | undefined {
  switch (VENUES[venue].versions) {
    case 'letters':
      return LETTERS[LETTERS.indexOf(version) + 1];
    case 'numbers':
      return String(Number(version) + 1);
    case 'unchanged':
      return version;
  }
}

/** How often a series has been adjusted, on a venue whose versions count that. */
export function timesAdjusted(venue: Venue, version: string): number {
  return VENUES[venue].versions === 'letters' ? LETTERS.indexOf(version) : Number(version);
}

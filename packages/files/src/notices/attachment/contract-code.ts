import type { NoticeContract } from '@exdate/rules';

/** What a scanner confuses, and the Cyrillic and Greek letters that look like Latin ones. */
const LOOKALIKES = [
  'O0ОΟ',
  'I1lІΙ',
  'S5',
  'B8ВΒ',
  'Z2Ζ',
  'AАΑ',
  'CС',
  'EЕΕ',
  'HНΗ',
  'KКΚ',
  'MМΜ',
  'PРΡ',
  'TТΤ',
  'XХΧ',
];

function shapeOf(code: string): string {
  return [...code]
    .map((character) => LOOKALIKES.find((alike) => alike.includes(character))?.[0] ?? character)
    .join('');
}

/** The one contract of the notice that a word is, or looks like. No digit looks like another digit. */
export function contractLike(word: string, contracts: readonly NoticeContract[]): NoticeContract | undefined {
  if (word.length > 24 || !/\p{L}/u.test(word)) return undefined;
  const alike = contracts.filter(
    ({ code }) => code.length === word.length && shapeOf(code) === shapeOf(word),
  );
  return alike.find(({ code }) => code === word) ?? (alike.length === 1 ? alike[0] : undefined);
}

import { expect, it } from 'vitest';
import { lines, POSITIONS, read } from './reading.ts';

const book = lines(
  `${POSITIONS},member`,
  'A,TO1,2022-12,C,58,100,1,0,',
  'A,TO1,2022-12,P,58,100,2,0,',
  'B,TO1,2022-12,C,58.00,100,3,0,M1',
  'B,TO1,2022-12,P,58,100,0,4,',
  'A,TO1,2022-12,C,58,100,0,5,',
  'C,TO1,2022-12,C,58,100,6,0,',
);

it.each([
  ['as-written', ['A C 1 5', 'A P 2 0', 'M1 B C 3 0', 'B P 0 4', 'C C 6 0']],
  ['by-series', ['A C 1 5', 'M1 B C 3 0', 'C C 6 0', 'A P 2 0', 'B P 0 4']],
] as const)('gives positions %s, with the two sides of one joined', async (order, expected) => {
  const { facts } = await read('open-positions', book, { order });
  const shown = facts.map(({ member, account, series, long, short }) =>
    [member, account, series.putCall, long, short].join(' ').trim(),
  );
  expect(shown).toEqual(expected);
});

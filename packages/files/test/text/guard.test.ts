import fc from 'fast-check';
import { expect, it } from 'vitest';
import { guarded, unguarded } from '../../src/text/guard.ts';

it.each([
  ['=1+1', "'=1+1"],
  ['-5', "'-5"],
  ['@SUM(A1)', "'@SUM(A1)"],
  ["'=1+1", "''=1+1"],
  ["'t Hooft", "'t Hooft"],
  ['00123', '00123'],
])('writes %s as %s', (name, cell) => {
  expect(guarded(name)).toBe(cell);
});

it('is reversible, and never leaves a formula', () => {
  const names = fc.string({ unit: fc.constantFrom(..."'=+-@＝a \u00a0\u200b") });
  fc.assert(
    fc.property(names, (name) => {
      expect(unguarded(guarded(name))).toBe(name);
      expect(guarded(name)).not.toMatch(/^[=+\-@]/);
    }),
    { seed: 1, numRuns: 2000 },
  );
});

import fc from 'fast-check';
import { expect, it } from 'vitest';
import {
  findStatement,
  isOnlyOne,
  latestIn,
  statedSince,
  trimmed,
  withoutStatement,
  withStatement,
} from '../src/store/statements.ts';

/** Counted from 1 February 2024, so that a month and a leap day are crossed. */
const dayAt = (days: number) =>
  Number(new Date(Date.UTC(2024, 1, 1 + days)).toISOString().slice(0, 10).replaceAll('-', ''));
const DAYS = 70;

it('takes no more room for a position that is restated unchanged, window after window', () => {
  let statements;
  for (let day = 0; day < 200; day++) {
    const kept = statements && trimmed(statements, dayAt(day - 16));
    statements = withStatement(kept, { day: dayAt(day), sequence: 1, long: 7, short: 0 });
    expect(statements).toHaveLength(day === 0 ? 4 : 5);
  }
});

it('answers as a plain list does, whatever is added, removed or let go', () => {
  const step = fc.record({
    action: fc.constantFrom('next', 'next', 'next', 'next', 'add', 'remove', 'trim', 'since'),
    day: fc.nat(DAYS),
    gap: fc.constantFrom(1, 1, 1, 3, 29, 30, 31),
    sequence: fc.constantFrom(1, 1, 1, 1, 1.5, 2),
    long: fc.constantFrom(5, 5, 5, 5, 0, 0, 6),
  });
  const property = fc.property(fc.array(step, { maxLength: 60, size: 'max' }), (steps) => {
    let [statements, list, today] = [[], [], 0];
    for (const { action, day: at, gap, sequence, long } of steps) {
      const day = dayAt(action === 'next' ? (today += gap) : today - at);
      const same = list.find((each) => each.day === day && each.sequence === sequence);
      expect(findStatement(statements, day, sequence)).toEqual(same);
      const [open, [last]] = [list.filter((each) => each.day >= day), list.filter((each) => each.day < day)];
      expect(latestIn(statements, 0, day)).toEqual(last);
      expect(latestIn(statements, day, Infinity)).toEqual(open[0]);

      const statement = { day, sequence, long, short: 0 };
      const gone = list[at % list.length];
      if (action === 'trim')
        [statements, list] = [trimmed(statements, day), last?.long ? [...open, last] : open];
      else if (action === 'since') [statements, list] = [statedSince(statements, day), open];
      else if (action === 'remove' && gone)
        [statements, list] = [withoutStatement(statements, gone), list.filter((each) => each !== gone)];
      else if (!same) [statements, list] = [withStatement(statements, statement), [...list, statement]];
      list.sort((a, b) => b.day - a.day || b.sequence - a.sequence);
      expect(isOnlyOne(statements)).toBe(list.length === 1);
    }
    for (const each of list) expect(findStatement(statements, each.day, each.sequence)).toEqual(each);
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});

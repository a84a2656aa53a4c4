import { join } from 'node:path';
import { adjust } from '@exdate/cli';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { reportsIn, rowsOf, scratch, written } from '../support/command.ts';

const SERIES = 'venue,contract,expiry,put_call,strike,lot_size';
const cents = (from, to) => fc.integer({ min: from, max: to }).map((value) => (value / 100).toFixed(2));

const actions = fc.oneof(
  fc.record({ kind: fc.constant('special-dividend'), amount: cents(1, 900), ordinary: cents(0, 200) }),
  fc.record({
    kind: fc.constant('rights-issue'),
    newShares: fc.integer({ min: 1, max: 9 }),
    heldShares: fc.integer({ min: 1, max: 20 }),
    price: cents(100, 1900),
  }),
  fc.record({
    kind: fc.constant('split'),
    before: fc.integer({ min: 1, max: 7 }),
    after: fc.integer({ min: 1, max: 12 }),
  }),
);

/** Trades between accounts, so the book is balanced. Strikes lie close together, so some merge. */
const books = fc.record({
  venue: fc.constantFrom('euronext-paris', 'euronext-oslo', 'idem', 'eurex'),
  action: actions,
  cumPrice: cents(2000, 9000),
  series: fc.uniqueArray(
    fc.record({
      terms: fc
        .tuple(fc.constantFrom('C', 'P'), cents(5000, 5012), fc.constantFrom(10, 100, 101))
        .map(String),
      price: cents(1, 3000),
      trades: fc.array(fc.tuple(fc.nat(5), fc.nat(5), fc.integer({ min: 1, max: 5000 })), {
        minLength: 1,
        maxLength: 5,
      }),
    }),
    { selector: ({ terms }) => terms, minLength: 1, maxLength: 8 },
  ),
});

function filesOf({ venue, action, cumPrice, series }) {
  const terms = {
    venue,
    issued: '2025-12-01',
    effective: '2025-12-02',
    underlying: { currency: 'EUR' },
    action,
    cumPrice,
  };
  const notice = written(scratch(), 'notice.json', {
    id: 'N1',
    ...terms,
    contracts: [{ code: 'ABC', type: 'option' }],
  });
  const positions = series.flatMap(({ terms, trades }) =>
    [0, 1, 2, 3, 4, 5].map((account) => {
      const lots = (side) => trades.reduce((sum, trade) => sum + (trade[side] === account ? trade[2] : 0), 0);
      return `A${account},${venue},ABC,2026-06,${terms},${lots(0)},${lots(1)}`;
    }),
  );
  return {
    notice,
    positions,
    prices: series.map(({ terms, price }) => `${venue},ABC,2026-06,${terms},${price}`),
  };
}

const table = (header, rows) => written(scratch(), 'table.csv', [header, ...rows].join('\n'));
const positionsFile = (rows) => table(`account,${SERIES},long,short`, rows);
const pricesFile = (rows) => table(`${SERIES},price`, rows);

async function run(notice, positions, prices) {
  const out = scratch();
  expect((await adjust({ notice, positions, prices, out })).complete).toBe(true);
  return out;
}

function holds(property) {
  return () =>
    fc.assert(
      fc.asyncProperty(books, fc.gen(), async (book, draw) => {
        const files = filesOf(book);
        await property({
          book,
          files,
          draw,
          out: await run(files.notice, positionsFile(files.positions), pricesFile(files.prices)),
        });
      }),
      { seed: 20221205, numRuns: 20 },
    );
}

const sum = (rows, of) => rows.reduce((total, row) => total + of(row), 0);

it(
  'conserves the lots of each account',
  holds(({ files, out }) => {
    const before = files.positions
      .map((line) => line.split(','))
      .map((cells) => ({ account: cells[0], long: cells[7], short: cells[8] }));
    const lots = (rows) =>
      [0, 1, 2, 3, 4, 5].map((n) =>
        ['long', 'short'].map((side) =>
          sum(rows, (row) => (row.account === `A${n}` ? Number(row[side]) : 0)),
        ),
      );
    expect(lots(rowsOf(out, 'positions.csv'))).toEqual(lots(before));
  }),
);

it(
  'pays a balanced book zero in all, or within half a cent a position where that is how it rounds',
  holds(({ book, out }) => {
    const payments = rowsOf(out, 'equalisation-payments.csv');
    const net = sum(payments, ({ amount }) => Number(amount.replace('.', '')));
    expect(payments.length).toBe(book.venue === 'idem' ? 0 : rowsOf(out, 'position-adjustments.csv').length);
    expect(Math.abs(net)).toBeLessThanOrEqual(book.venue === 'eurex' ? payments.length / 2 : 0);
    expect(Number(rowsOf(out, 'notice-status.csv')[0].net)).toBe(net / 100);
  }),
);

it(
  'does not adjust its own positions.csv again',
  holds(async ({ files, out }) => {
    const again = await run(files.notice, join(out, 'positions.csv'), pricesFile(files.prices));
    expect(reportsIn(again)['positions.csv']).toBe(reportsIn(out)['positions.csv']);
    expect([rowsOf(again, 'position-adjustments.csv'), rowsOf(again, 'equalisation-payments.csv')]).toEqual([
      [],
      [],
    ]);
  }),
);

it(
  'preserves the exercise value, up to half a cent of strike and half a share of lot',
  holds(({ book, out }) => {
    const rows = rowsOf(out, 'series-adjustments.csv');
    expect(rows).toHaveLength(book.series.length);
    for (const { strike, lot_size, ratio, adjusted_strike, adjusted_lot_size } of rows) {
      const rounding = 0.005 * adjusted_lot_size + 0.5 * strike * ratio;
      expect(Math.abs(adjusted_strike * adjusted_lot_size - strike * lot_size)).toBeLessThanOrEqual(
        rounding + 1e-6,
      );
    }
  }),
);

it(
  'gives the same reports for shuffled and repeated facts',
  holds(async ({ files, draw, out }) => {
    const shuffled = (rows) => draw(fc.shuffledSubarray, rows, { minLength: rows.length });
    const twice = (file, rows) => [file(shuffled(rows)), file(shuffled(rows))];
    const again = await run(
      [files.notice, files.notice],
      twice(positionsFile, files.positions),
      twice(pricesFile, files.prices),
    );
    expect(reportsIn(again)).toEqual(reportsIn(out));
  }),
);

import { parseInput } from '@exdate/messages';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import type { TableKind } from '../../src/tables/options.ts';
import { lines, POSITIONS, PRICES, read, type Outcome } from './reading.ts';
import { formatted, workbookParts, zipped } from './workbooks.ts';

// A failure prints its seed and its input. FUZZ_SEED and FUZZ_RUNS search further.
const RUNS = {
  seed: Number(process.env.FUZZ_SEED ?? 20221205),
  numRuns: Number(process.env.FUZZ_RUNS ?? 150),
};

const SAMPLES: readonly (readonly [TableKind, string])[] = [
  [
    'open-positions',
    lines(POSITIONS, '"A, é",TO1,DEC22,C,59.50,100,"1,200",0', 'B,TO6,16/12/2022,,,100,0,3'),
  ],
  ['settlement-prices', lines(PRICES.replaceAll(',', ';'), 'TO1;202212;P;59,5;100;1,017')],
  ['series-values', lines(PRICES.replace('price', 'amount,vol'), 'TO1,2022-12,C,59,100,(0.66),25%')],
  ['share-closes', lines('date\tisin\tprice', '44900\tFR0000120271\t5.876E+01')],
  ['dividends', lines('isin,ex_date,amount,currency,rate', 'FR0000120271,3 Jan 2022,€0.66,EUR,1')],
];

const PIECES = [
  ...'",;\t\r\n\0 .-+e(%€/:09<>&=\u00a0',
  '9'.repeat(70),
  'E+99',
  '__proto__',
  '<c>',
  '</row>',
  ' s="9"',
  ' t="s"',
  ' t="d"',
  ' r="ZZZZ1"',
];

const edits = fc.array(
  fc.record({
    at: fc.nat(),
    cut: fc.nat(4),
    insert: fc.oneof(
      fc.constantFrom(...PIECES).map((piece) => Buffer.from(piece)),
      fc.uint8Array({ maxLength: 2 }),
    ),
  }),
  { minLength: 1, maxLength: 3 },
);

function edited(
  original: Buffer,
  changes: readonly { at: number; cut: number; insert: Uint8Array }[],
): Buffer {
  return changes.reduce((bytes, { at, cut, insert }) => {
    const start = at % (bytes.length + 1);
    return Buffer.concat([bytes.subarray(0, start), insert, bytes.subarray(start + cut)]);
  }, original);
}

/** `read` lets any error but a refusal through, which fails the test. */
function expectClear({ problems }: Outcome): void {
  for (const problem of problems)
    expect(problem).toMatch(/^(?!.*(\bundefined\b(?! entity)|\[object))[^\n]{10,600}$/s);
}

it('gives facts or a clear refusal for damaged text', async () => {
  const property = fc.asyncProperty(fc.constantFrom(...SAMPLES), edits, async ([kind, text], changes) => {
    expectClear(await read(kind, edited(Buffer.from(text), changes)));
  });
  await fc.assert(property, { ...RUNS, numRuns: RUNS.numRuns * 3 });
});

it('gives a clear refusal for any bytes', async () => {
  const property = fc.asyncProperty(
    fc.constantFrom('', 'PK\x03\x04', '\xff\xfe', '\xff\xfe\0\0'),
    fc.uint8Array(),
    async (start, bytes) => {
      const outcome = await read('open-positions', Buffer.concat([Buffer.from(start, 'latin1'), bytes]));
      expect(outcome.problems).not.toEqual([]);
      expectClear(outcome);
    },
  );
  await fc.assert(property, RUNS);
});

const PARTS = workbookParts([
  {
    rows: [
      POSITIONS.split(','),
      [formatted(123, 'zeros'), 'TO1', formatted(44911, 'day'), 'C', 59.5, 100, 1, 0],
    ],
  },
]);

it('gives facts or a clear refusal for a workbook with damaged XML', async () => {
  const property = fc.asyncProperty(
    fc.constantFrom(...Object.entries(PARTS)),
    edits,
    async ([name, xml], changes) => {
      expectClear(
        await read(
          'open-positions',
          await zipped({ ...PARTS, [name]: edited(Buffer.from(xml), changes).toString() }),
        ),
      );
    },
  );
  await fc.assert(property, RUNS);
});

it('gives the same facts or a clear refusal for a workbook with a damaged byte', async () => {
  const sound = await zipped(PARTS);
  const { facts } = await read('open-positions', sound);
  const property = fc.asyncProperty(fc.nat(sound.length - 1), fc.nat(255), async (at, byte) => {
    const outcome = await read('open-positions', Buffer.from(sound).fill(byte, at, at + 1));
    expectClear(outcome);
    if (outcome.problems.length === 0) expect(outcome.facts).toEqual(facts);
  });
  await fc.assert(property, RUNS);
});

it('takes a row in a known series exactly as the full check does', async () => {
  const lots = fc.constantFrom('0', '-0', '7', '-7', '007', '', '999999999', '1000000000', 'x');
  const account = fc.constantFrom(
    'B',
    '00123',
    'é',
    'e\u0301',
    'a\x07',
    '',
    'x'.repeat(128),
    'x'.repeat(129),
  );
  const columns = fc.constantFrom(
    ['long', 'short'],
    ['quantity'],
    ['long', 'short', 'quantity'],
    ['long', 'quantity'],
  );
  const shared = {
    venue: 'eurex',
    contract: 'TOTB',
    expiry: '2022-12',
    put_call: 'C',
    strike: '59',
    lot_size: '100',
    as_of: '2022-12-02',
  };

  const property = fc.asyncProperty(
    columns,
    account,
    fc.tuple(lots, lots, lots),
    async (names, account, counts) => {
      const rowOf = (account: string, cells: readonly string[]) => ({
        ...shared,
        account,
        ...Object.fromEntries(names.map((name, at) => [name, cells[at]])),
      });
      const [first, second] = [rowOf('A', ['0', '0', '0']), rowOf(account, counts)];
      const { facts } = await read(
        'open-positions',
        lines(...[Object.keys(first), Object.values(first), Object.values(second)].map(String)),
      );
      const checked = parseInput('open-positions', second);
      expect(facts[1]).toEqual('value' in checked ? checked.value : undefined);
    },
  );
  await fc.assert(property, { ...RUNS, numRuns: RUNS.numRuns * 2 });
});

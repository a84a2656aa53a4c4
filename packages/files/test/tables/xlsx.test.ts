import { fileURLToPath } from 'node:url';
import { describe, expect, it } from 'vitest';
import { POSITIONS, PRICES, read, readPath } from './reading.ts';
import { formatted, workbook, workbookParts, zipped, type TestCell } from './workbooks.ts';

const HEADER = POSITIONS.split(',');
const GOOD = {
  account: 'A',
  contract: 'TO1',
  expiry: '2022-12',
  put_call: 'C',
  strike: 59,
  lot_size: 100,
  long: 1,
  short: 0,
};

function row(changes: Partial<Record<keyof typeof GOOD, TestCell>> = {}): TestCell[] {
  return Object.values({ ...GOOD, ...changes });
}

async function readRow(changes: Parameters<typeof row>[0], properties?: string) {
  return read('open-positions', await zipped(workbookParts([{ rows: [HEADER, row(changes)] }], properties)));
}

it('reads a workbook that another program wrote', async () => {
  const { facts } = await readPath(
    'open-positions',
    fileURLToPath(new URL('written-by-xlsxwriter.xlsx', import.meta.url)),
  );
  expect(facts).toMatchObject([
    { account: '00123', long: 1200, asOf: '2022-12-05', series: { expiry: '2022-12-16', strike: '59.5' } },
    { account: 'Société Générale', short: 15, series: { expiry: '2023-03-17', strike: '1250.25' } },
    { account: 'Smith, J', asOf: '2022-11-30', series: { putCall: null, strike: null } },
    { account: 'B2' },
  ]);
});

describe('cells', () => {
  it.each<[string, Parameters<typeof row>[0], object]>([
    ['a binary fraction', { strike: { xml: '><v>58.759999999999998</v>' } }, { strike: '58.76' }],
    ['a stored 1.017', { strike: 1.017 }, { strike: '1.017' }],
    ['a formula’s result', { strike: { xml: '><f>A1*2</f><v>2.5E+1</v>' } }, { strike: '25' }],
    ['a format with words in it', { strike: formatted(59.5, 'money') }, { strike: '59.5' }],
    ['a figure as text', { strike: '59,50' }, { strike: '59.5' }],
    ['a date', { expiry: formatted(44904.5, 'day') }, { expiry: '2022-12-09' }],
    ['a date in a local format', { expiry: formatted(44904, 'longDate') }, { expiry: '2022-12-09' }],
    ['a month that became its first day', { expiry: formatted(44896, 'month') }, { expiry: '2022-12-16' }],
    ['a day that is shown as a month', { expiry: formatted(44904, 'month') }, { expiry: '2022-12-09' }],
    ['a month as a number', { expiry: 202212 }, { expiry: '2022-12-16' }],
    ['an ISO date', { expiry: { xml: 't="d"><v>2022-12-09T00:00:00</v>' } }, { expiry: '2022-12-09' }],
  ])('may hold %s', async (_, changes, series) => {
    expect((await readRow(changes)).facts).toMatchObject([{ series }]);
  });

  it('may count days from 1904', async () => {
    expect((await readRow({ expiry: formatted(43442, 'day') }, 'date1904="1"')).facts).toMatchObject([
      { series: { expiry: '2022-12-09' } },
    ]);
  });

  it.each<[TestCell, string]>([
    [formatted(123, 'zeros'), '00123'],
    [123456789012345, '123456789012345'],
    [
      { xml: 't="inlineStr"><is><r><t>A&amp;</t></r><r><t>_x0042_</t></r><rPh><t>guide</t></rPh></is>' },
      'A&B',
    ],
  ])('give an account as it is shown (%#)', async (cell, account) => {
    expect((await readRow({ account: cell })).facts).toMatchObject([{ account }]);
  });

  it.each<[Parameters<typeof row>[0], string]>([
    [{ short: { xml: 't="e"><v>#N/A</v>' } }, 'short "#N/A" is a spreadsheet error'],
    [
      { short: { xml: '><f>B1</f>' } },
      'short "=" is a formula with no saved result: open the workbook and save it again',
    ],
    [
      { strike: formatted(44904, 'day') },
      'strike "2022-12-09" is a date: the spreadsheet may have converted what was typed',
    ],
    [
      { expiry: formatted(45282, 'dayWithoutYear') },
      'expiry "2023-12-22" is shown without its year, so the spreadsheet may have supplied one: retype it in full',
    ],
    [{ expiry: 2022.1 }, 'expiry "2022.1" is a number, not a date'],
    [
      { account: 1234567890123450 },
      'account "1234567890123450" is stored as a number, which has lost its last digits: store it as text',
    ],
  ])('are refused rather than misread (%#)', async (changes, problem) => {
    expect((await readRow(changes)).problems).toEqual([`2: ${problem}`]);
  });

  it('are refused when merged down a column', async () => {
    const rows = [[...HEADER, 'as_of'], [...row(), '2022-12-06'], row({ account: 'B' })];
    const { problems } = await read(
      'open-positions',
      await workbook({ rows, after: '<mergeCells><mergeCell ref="I2:I3"/></mergeCells>' }),
    );
    expect(problems).toEqual(['2: as_of is merged down to line 3 (I2:I3): give each row its own value']);
  });
});

describe('sheets', () => {
  const positions = (name: string, hidden = false) => ({
    name,
    hidden,
    rows: [['Title'], [], HEADER, row({ account: name })],
  });

  it('are chosen by their columns', async () => {
    const file = await workbook(
      { name: 'Prices', rows: [PRICES.split(',')] },
      positions('Old', true),
      positions('Book'),
    );
    expect((await read('open-positions', file)).facts).toMatchObject([{ account: 'Book' }]);
  });

  it('need the flag when several would do', async () => {
    const file = await workbook(positions('Paris'), positions('Oslo'));
    expect((await read('open-positions', file)).problems).toEqual([
      'has positions on sheets "Paris", "Oslo": choose one with --sheet',
    ]);
    expect((await read('open-positions', file, { sheet: 'oslo' })).facts).toMatchObject([
      { account: 'Oslo' },
    ]);
    expect((await read('open-positions', file, { sheet: 'Milan' })).problems).toEqual([
      'has no sheet "Milan", only "Paris", "Oslo"',
    ]);
  });

  it('may have prefixes, and no addresses', async () => {
    const parts = workbookParts([{ rows: [HEADER, row()] }]);
    const sheet = (parts['xl/sheet0.xml'] ?? '').replace(/ r="\w+"/g, '').replace(/<\/?/g, '$&x:');
    expect(
      (await read('open-positions', await zipped({ ...parts, 'xl/sheet0.xml': sheet }))).facts,
    ).toMatchObject([{ account: 'A', long: 1 }]);
  });
});

describe('a workbook that is damaged or too large', () => {
  const withAfter = (after: string, compress = true) =>
    zipped(workbookParts([{ rows: [HEADER, row()], after }]), compress);

  it.each<[() => Promise<Buffer>, string]>([
    [
      () => withAfter('<a/>'.repeat(1_000_000)),
      'xl/sheet0.xml unpacks to more than the limit of 200 times its size',
    ],
    [() => withAfter('<a>'.repeat(40)), 'xl/sheet0.xml is nested deeper than the limit of 32'],
    [
      () => withAfter('x'.repeat(1_200_000), false),
      'xl/sheet0.xml has a text or a tag longer than the limit of 1 MiB',
    ],
    [
      () => workbook({ rows: [HEADER, row({ account: 'x'.repeat(4097) })] }),
      '2: has a cell longer than the limit of 4,096 characters',
    ],
    [() => zipped({ 'positions.csv': POSITIONS }), 'is a zip archive, but not an xlsx workbook'],
    [() => withAfter('&laughs;'), 'is a damaged workbook (xl/sheet0.xml: undefined entity)'],
    [async () => (await withAfter('')).subarray(0, 500), 'is a damaged workbook ('],
    [
      async () =>
        Buffer.from((await withAfter('', false)).toString('latin1').replace('<v>59<', '<v>58<'), 'latin1'),
      'is a damaged workbook (xl/sheet0.xml fails its checksum)',
    ],
  ])('is refused (%#)', async (file, problem) => {
    expect((await read('open-positions', await file())).problems).toEqual([expect.stringContaining(problem)]);
  });

  it.each([
    [2 ** 30 + 1, 'xl/sheet0.xml unpacks to more than the limit of 1,024 MiB'],
    [100, 'is a damaged workbook (too many bytes in the stream'],
  ])('is refused when its sheet declares %i bytes', async (size, problem) => {
    const file = await withAfter('');
    // In the central directory, the unpacked size stands 22 bytes before the name.
    file.writeUInt32LE(size, file.lastIndexOf('xl/sheet0.xml') - 22);
    expect((await read('open-positions', file)).problems).toEqual([expect.stringContaining(problem)]);
  });
});

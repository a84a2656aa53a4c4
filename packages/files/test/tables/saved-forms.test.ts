import iconv from 'iconv-lite';
import { describe, expect, it } from 'vitest';
import { lines, POSITIONS, PRICES, read } from './reading.ts';

const ROWS = ['00123,TO1,2022-12,C,59.50,100,1200,0', 'Société Générale,TO6,2023-06,,,100,0,15'];
const CLEAN = lines(POSITIONS, ...ROWS);
const eachCell = (change: (cell: string) => string): string =>
  lines(...[POSITIONS, ...ROWS].map((row) => row.split(',').map(change).join(',')));

const FACTS = [
  {
    account: '00123',
    long: 1200,
    short: 0,
    series: { contract: 'TO1', expiry: '2022-12-16', putCall: 'C', strike: '59.5', lotSize: '100' },
  },
  {
    account: 'Société Générale',
    long: 0,
    short: 15,
    series: { contract: 'TO6', expiry: '2023-06-16', putCall: null, strike: null, lotSize: '100' },
  },
];

describe('a table reads the same when saved with', () => {
  it.each(
    Object.entries({
      'a byte-order mark': `\ufeff${CLEAN}`,
      'UTF-16 and tabs': iconv.encode(CLEAN.replaceAll(',', '\t'), 'utf-16le', { addBOM: true }),
      'windows-1252': iconv.encode(CLEAN, 'windows-1252'),
      'accents as separate characters': CLEAN.normalize('NFD'),
      'no-break spaces': CLEAN.replace(' ', '\u00a0'),
      'Windows line ends': CLEAN.replaceAll('\n', '\r\n'),
      'old Mac line ends': CLEAN.replaceAll('\n', '\r'),
      'mixed line ends, and none at the end': CLEAN.replace('\n', '\r\n').trimEnd(),
      'an end-of-file mark': `${CLEAN}\x1a`,
      'semicolons and decimal commas': `sep=;\n${CLEAN.replaceAll(',', ';').replace('59.50', '59,50').replace('1200', '1.200')}`,
      bars: CLEAN.replaceAll(',', '|'),
      'quotes around everything': eachCell((cell) => `"${cell}"`),
      'spaces around quotes': eachCell((cell) => ` "${cell}" `),
      'tabs, quotes and empty cells': eachCell((cell) => cell && `"${cell}"`).replaceAll(',', '\t'),
      'a text formula': CLEAN.replace('00123', '="00123"'),
      'a separator after each row': CLEAN.replaceAll('\n', ',\n'),
      'a separator after each row but the header': lines(POSITIONS, ...ROWS.map((row) => `${row},`)),
      'titles above': `Open positions; 5 December, "final"\n\nAccount:,all\n${CLEAN}`,
      'empty rows': lines(POSITIONS, '', ROWS[0] ?? '', '  ', ',,,', ROWS[1] ?? '', ',,,,,,,'),
      'units, a total and a footer': lines(
        POSITIONS,
        ',,,,EUR,-,lots,lots',
        ...ROWS,
        'Total,,,,,,1200,15',
        '(2 rows)',
      ),
      'the header on each page': lines(POSITIONS, ROWS[0] ?? '', POSITIONS, ROWS[1] ?? ''),
      'a code fence': `\`\`\`csv\n${CLEAN}\`\`\`\n`,
      'the columns reversed': lines(...[POSITIONS, ...ROWS].map((row) => row.split(',').reverse().join(','))),
      synonyms: lines(
        'Account No.,Symbol,Maturity,Call/Put,Strike Price (EUR),"Contract\nSize",LONG QTY,Short Qty',
        ...ROWS,
      ).replace(',C,', ',Call,'),
    }),
  )('%s', async (_, content) => {
    expect(await read('open-positions', content)).toMatchObject({ facts: FACTS, problems: [] });
  });
});

describe('what is passed over', () => {
  it('is named in a warning', async () => {
    const { warnings } = await read(
      'open-positions',
      lines(`${POSITIONS},Valued on`, `${ROWS[0]},x`, 'Total,,,,,,1200,0,'),
    );
    expect(warnings).toEqual(['1: column "Valued on" is not used', '3: was skipped as a total']);
  });

  it('is never a position', async () => {
    const { facts } = await read(
      'open-positions',
      lines(POSITIONS, 'Total,TOTB,2022-12,,,100,1,0', '#1,TOTB,2022-12,,,100,1,0'),
    );
    expect(facts).toMatchObject([{ account: 'Total' }, { account: '#1' }]);
    expect((await read('open-positions', lines(POSITIONS, 'Total,TOTB,,,,100,1,0'))).problems).toEqual([
      '2: expiry is missing',
    ]);
  });

  it('is never a unit that changes the figures', async () => {
    expect(
      (await read('settlement-prices', lines(PRICES, ',,,,,cents', 'TO6,2022-12,,,100,5880'))).problems,
    ).toEqual([
      '2: looks like a row of units, and "cents" may change the figures: remove the row if it does not',
    ]);
  });

  it('is the vaguer of two synonyms', async () => {
    const { facts } = await read(
      'settlement-prices',
      lines('Type,Close,contract,expiry,C/P,strike,lot,Settlement', 'Option,2.4,TO1,2022-12,C,59,100,2.5'),
    );
    expect(facts).toMatchObject([{ price: '2.5', series: { putCall: 'C' } }]);
  });
});

it('warns of what a spreadsheet may have done to a month or an account', async () => {
  const { warnings } = await read(
    'open-positions',
    lines(POSITIONS, '1.23457E+11,TO6,2022-12-01,,,100,1,0', 'B,TO6,2022-12-01,,,100,1,0'),
  );
  expect(warnings).toEqual([
    '2: expiry 2022-12-01 is taken as that day: if a spreadsheet made it from a month, write 2022-12',
    '2: account "1.23457E+11" looks like a long number that a spreadsheet has shortened',
  ]);
});

it('keeps characters, quoted lines and line numbers whole across the pieces that it reads', async () => {
  const rows = Array.from(
    { length: 4000 },
    (_, at) => `é€${at},TO6,2022-12,,,100,1,0,"one\r\ntwo, ""three"""`,
  );
  const content = [`${POSITIONS},note`, ...rows, ''].join('\r\n');
  const { facts } = await read('open-positions', content);
  expect(facts.map((fact) => 'account' in fact && fact.account)).toEqual(rows.map((_, at) => `é€${at}`));
  expect((await read('open-positions', `${content}Z,TO6,2022-12,,,100,x,0,`)).problems).toEqual([
    '8002: long "x" is not a whole number',
  ]);
});

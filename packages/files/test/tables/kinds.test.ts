import { execFileSync } from 'node:child_process';
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { folder, lines, POSITIONS, PRICES, read, readPath } from './reading.ts';

const series = {
  venue: 'euronext-paris',
  contract: 'TO1',
  expiry: '2022-12-16',
  putCall: 'C',
  strike: '59',
  lotSize: '100',
  version: '',
};
const SERIES = 'contract,expiry,put_call,strike,lot_size';

describe('each kind of table', () => {
  it('reads positions, with the venue and date of the call', async () => {
    expect(await read('open-positions', lines(POSITIONS, '00123,TO1,2022-12,C,59.00,100,10,3'))).toEqual({
      facts: [
        { type: 'position', account: '00123', long: 10, short: 3, asOf: '2022-12-05', sequence: 1, series },
      ],
      problems: [],
      warnings: [],
    });
  });

  it('prefers a row’s own venue and date, and fills only the empty cells', async () => {
    const { facts } = await read(
      'settlement-prices',
      lines(`${PRICES},venue,date`, 'TO1,2022-12,C,59,100,2.5,XEUR,2022-12-02', 'TO1,2022-12,C,59,100,0,,'),
    );
    expect(facts).toEqual([
      { type: 'price', price: '2.5', date: '2022-12-02', sequence: 1, series: { ...series, venue: 'eurex' } },
      { type: 'price', price: '0', date: '2022-12-05', sequence: 1, series },
    ]);
  });

  it('reads a signed quantity', async () => {
    const { facts } = await read(
      'open-positions',
      lines(
        `account,${SERIES},Qty`,
        'A,TO1,2022-12,C,59,100,7',
        'B,TO1,2022-12,C,59,100,-7',
        'C,TO1,2022-12,C,59,100,(4)',
      ),
    );
    expect(facts).toMatchObject([
      { long: 7, short: 0 },
      { long: 0, short: 7 },
      { long: 0, short: 4 },
    ]);
  });

  it('takes the sign of a quantity from a side column', async () => {
    const header = `account,${SERIES},Qty,Buy/Sell`;
    const { facts } = await read(
      'open-positions',
      lines(
        header,
        'A,TO1,2022-12,C,59,100,7,Sell',
        'B,TO1,2022-12,C,59,100,7,Sell',
        'C,TO1,2022-12,C,59,100,7,B',
      ),
    );
    expect(facts).toMatchObject([
      { long: 0, short: 7 },
      { long: 0, short: 7 },
      { long: 7, short: 0 },
    ]);
    const { problems } = await read(
      'open-positions',
      lines(header, 'A,TO1,2022-12,C,59,100,-7,B', 'B,TO1,2022-12,C,59,100,7,'),
    );
    expect(problems).toEqual([
      '2: side (Buy/Sell) is long, but the quantity is -7',
      '3: side (Buy/Sell) is missing',
    ]);
  });

  it.each([',', 'F,0', 'Future,-', 'NULL,NULL', ',0.00'])(
    'reads a future whose put_call and strike are "%s"',
    async (cells) => {
      const { facts } = await read('settlement-prices', lines(PRICES, `TO6,2022-12,${cells},100,58.8`));
      expect(facts).toMatchObject([{ series: { putCall: null, strike: null } }]);
    },
  );

  it('reads series values', async () => {
    const { facts } = await read(
      'series-values',
      lines(`${SERIES},per_lot,vol,new isin`, 'TO1,2022-12,C,59,100,-0.66,25.5%,FR0000120271'),
    );
    expect(facts).toEqual([
      {
        type: 'series-values',
        date: '2022-12-05',
        sequence: 1,
        notice: null,
        equalisation: '-0.66',
        fairValue: null,
        volatility: '0.255',
        adjustedIsin: 'FR0000120271',
        series,
      },
    ]);
  });

  it('reads closes', async () => {
    const { facts } = await read('share-closes', lines('Date,ISIN,Close', '2022-12-05,FR0000120271,58.76'));
    expect(facts).toEqual([
      { type: 'close', isin: 'FR0000120271', date: '2022-12-05', price: '58.76', sequence: 1 },
    ]);
  });

  it('reads an ordinary and a special dividend on one day', async () => {
    const { facts } = await read(
      'dividends',
      lines(
        'isin,ex_date,amount,kind,currency,rate',
        'NO0010096985,2023-01-09,0.20,,USD,10.29',
        'NO0010096985,2023-01-09,0.70,Extraordinary,-,-',
      ),
    );
    expect(facts).toMatchObject([
      { amount: '0.2', kind: 'ordinary', currency: 'USD', rate: '10.29' },
      { amount: '0.7', kind: 'special', currency: null, rate: null },
    ]);
  });

  it('never drops the currency of a dividend', async () => {
    const dividend = (header: string, cells: string) =>
      read('dividends', lines(`isin,ex_date,${header}`, `NO0010096985,2023-01-09,${cells}`));
    expect((await dividend('amount', '€0.20')).facts).toMatchObject([{ amount: '0.2', currency: 'EUR' }]);
    expect((await dividend('Amount (NOK)', '2')).facts).toMatchObject([{ amount: '2', currency: 'NOK' }]);
    expect((await dividend('amount,currency', '2 NOK,USD')).problems).toEqual([
      '2: currency "USD" contradicts an amount in NOK',
    ]);
    expect((await dividend('amount', '$0.20')).problems).toEqual([
      '2: amount "$0.20" has a currency sign that cannot be taken here: give the figure alone',
    ]);
    expect((await dividend('Amount (USD)', '0.20')).problems[0]).toContain('has no column for amount');
  });

  it('takes a table with no rows', async () => {
    expect(await read('open-positions', POSITIONS)).toEqual({ facts: [], problems: [], warnings: [] });
  });

  it.skipIf(process.platform === 'win32')('reads a pipe, even when it must look ahead', async () => {
    const pipe = join(folder, 'pipe');
    execFileSync('mkfifo', [pipe]);
    const content = lines('date;isin;price', '05/12/2022;FR0000120271;1', '13/12/2022;FR0000120271;2');
    const [{ facts }] = await Promise.all([readPath('share-closes', pipe), writeFile(pipe, content)]);
    expect(facts).toMatchObject([{ date: '2022-12-05' }, { date: '2022-12-13' }]);
  });
});

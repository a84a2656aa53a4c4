import { describe, expect, it } from 'vitest';
import type { TableOptions } from '../../src/tables/options.ts';
import { lines, POSITIONS, PRICES, read } from './reading.ts';

const FLAG = 'give --decimal-mark point or --decimal-mark comma';

/** Each row is `strike;lot_size;price`. */
function prices(rows: string[], options?: TableOptions) {
  return read(
    'settlement-prices',
    lines(PRICES.replaceAll(',', ';'), ...rows.map((row) => `TO1;2022-12;C;${row}`)),
    options,
  );
}

describe('1,017', () => {
  it('is refused with the flag when nothing settles it', async () => {
    expect((await prices(['59;100;1,017'])).problems).toEqual([
      `2: price "1,017" could be 1017 or 1.017: ${FLAG}`,
    ]);
  });

  it('follows the flag', async () => {
    expect((await prices(['59;100;1,017'], { decimalMark: 'comma' })).facts).toMatchObject([
      { price: '1.017' },
    ]);
    expect((await prices(['59;100;1,017'], { decimalMark: 'point' })).facts).toMatchObject([
      { price: '1017' },
    ]);
  });

  it('follows its column, however far down, and before any other column', async () => {
    const filler = Array.from({ length: 4000 }, (_, at) => `${at + 100}.5;100;3`);
    const { facts, warnings } = await prices(['59;100;1,017', ...filler, '60;100;2,5']);
    expect([facts[0], warnings]).toMatchObject([{ price: '1.017' }, []]);
  });

  it('follows the other columns, with a warning when that makes it thousands', async () => {
    expect(await prices(['59,50;100;1,017'])).toMatchObject({ facts: [{ price: '1.017' }], warnings: [] });
    expect(await prices(['59.50;1,017;2'])).toMatchObject({
      facts: [{ series: { lotSize: '1017' } }],
      warnings: ['2: lot_size "1,017" was read as 1017, going by strike "59.50" on line 2'],
    });
  });

  it('is refused in a column that has both marks', async () => {
    expect((await prices(['58;100;2.5', '59;100;1,017', '60;100;2,5'])).problems).toEqual([
      `3: price "1,017" could be 1017 or 1.017, as the file has both price "2.5" on line 2 and price "2,5" on line 4: ${FLAG}`,
    ]);
  });

  it('is not misread because of a flag that was meant for another file', async () => {
    expect(await prices(['59;100;2.955', '60;100;2.5'], { decimalMark: 'comma' })).toMatchObject({
      facts: [{ price: '2.955' }, { price: '2.5' }],
      warnings: [
        '2: price "2.955" was read as 2.955, going by price "2.5" on line 3 and not by --decimal-mark comma',
      ],
    });
    expect((await prices(['59.50;100;2.955'], { decimalMark: 'comma' })).problems).toEqual([
      '2: price "2.955" could be 2.955 or 2955: --decimal-mark comma contradicts strike "59.50" on line 2',
    ]);
  });

  it('has a decimal point in a comma-separated file, but never a silent thousands comma', async () => {
    expect(
      (await read('settlement-prices', lines(PRICES, 'TO1,2022-12,C,59,100,2.955'))).facts,
    ).toMatchObject([{ price: '2.955' }]);
    expect((await read('settlement-prices', lines(PRICES, 'TO1,2022-12,C,59,"1,017",2'))).problems).toEqual([
      `2: lot_size "1,017" could be 1017 or 1.017: ${FLAG}`,
    ]);
  });

  it('is thousands in a column of lots, where only 1,000 has two readings', async () => {
    const lots = (long: string) =>
      read('open-positions', lines(POSITIONS, `A,TO1,2022-12,C,59,100,"${long}",0`));
    expect((await lots('1,017')).facts).toMatchObject([{ long: 1017 }]);
    expect((await lots('1,000')).problems).toEqual([`2: long "1,000" could be 1000 or 1: ${FLAG}`]);
    expect((await lots('1.000')).problems).toEqual([`2: long "1.000" could be 1 or 1000: ${FLAG}`]);
  });
});

describe('03/04/2023', () => {
  const closes = (dates: string[], options?: TableOptions) =>
    read(
      'share-closes',
      lines('date,isin,price', ...dates.map((date) => `${date},FR0000120271,58`)),
      options,
    );

  it('is refused with the flag when nothing settles it', async () => {
    expect((await closes(['03/04/2023', '2023-04-13', '04/04/2023'])).problems).toEqual([
      '2: date "03/04/2023" could be 2023-04-03 or 2023-03-04: give --date-order dmy or --date-order mdy',
    ]);
  });

  it('follows the flag or its column', async () => {
    expect((await closes(['03/04/2023'], { dateOrder: 'mdy' })).facts).toMatchObject([
      { date: '2023-03-04' },
    ]);
    expect((await closes(['03/04/2023', '13/04/2023'])).facts).toMatchObject([
      { date: '2023-04-03' },
      { date: '2023-04-13' },
    ]);
    expect((await closes(['03/04/2023', '04/13/2023'])).facts).toMatchObject([
      { date: '2023-03-04' },
      { date: '2023-04-13' },
    ]);
  });

  it('follows the expiries beside it', async () => {
    const { facts } = await read(
      'settlement-prices',
      lines(`${PRICES},date`, 'TO6,6/16/2023,,,100,58,03/04/2023'),
    );
    expect(facts).toMatchObject([{ date: '2023-03-04' }]);
  });

  it('has the day first when written with points', async () => {
    expect((await closes(['03.04.2023'])).facts).toMatchObject([{ date: '2023-04-03' }]);
  });
});

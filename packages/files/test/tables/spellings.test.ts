import { describe, expect, it } from 'vitest';
import { readDay, readExpiry } from '../../src/tables/cells/date.ts';
import { readNumber } from '../../src/tables/cells/number.ts';

describe('figures', () => {
  const money = (text: string) => readNumber(text, { type: 'money', commaSeparated: false });

  it.each(
    Object.entries({
      '1234.5': [
        '1234.50',
        '1234,5',
        '1,234.50',
        '1.234,50',
        '1 234,5',
        "1'234.5",
        '+1234.5',
        '1.2345E+03',
        '€1,234.50',
        '1234,50 EUR',
      ],
      '-0.66': ['-0.66', '−0,66', '(0.66)', '0.66-', '-.66', '-€0.66'],
      '0.017': ['0.017', '0,017', '1.7e-2'],
      '1234567': ['1,234,567', '1.234.567', '1 234 567'],
      '999999999999.99999999': ['999,999,999,999.99999999'],
    }).flatMap(([value, texts]) => texts.map((text) => [text, value] as const)),
  )('reads %s as %s', (text, value) => {
    expect(money(text)).toMatchObject({ value });
  });

  it.each(['1,23,4', '1.2.3', '12 34', '1,234.5,6', '--1', '(-1)', '1e', '.', '-', '25%', '0x10', 'NaN'])(
    'leaves %s to be refused',
    (text) => {
      expect(money(text)).toEqual({ value: text });
    },
  );
});

describe('days', () => {
  it.each([
    '2022-12-16',
    '2022/12/16',
    '20221216',
    '16/12/2022',
    '12/16/2022',
    '12/16/22',
    '16.12.2022',
    '16-12-2022',
    '16-Dec-22',
    '16DEC2022',
    '16 décembre 2022',
    '16. Dezember 2022',
    'Dec 16, 2022',
    'Friday, December 16th, 2022',
    '2022-12-16 00:00:00',
    '2022-12-16T00:00:00.000Z',
    '12/16/2022 5:30 PM',
    '44911',
    '44911.0',
  ])('reads %s', (text) => {
    expect(readDay(text)).toMatchObject({ value: '2022-12-16' });
  });

  it.each(['2022-02-30', '31/11/2022', '16 jui 2022', '16-Dec', '2022-12', '221216'])(
    'leaves %s to be refused',
    (text) => {
      expect(readDay(text)).toEqual({ value: text });
    },
  );

  it('refuses what could be another day', () => {
    expect(readDay('22-12-16')).toEqual({ why: 'could start or end with the year: write all four digits' });
    expect(readDay('2022-12-15T23:00:00Z')).toEqual({
      why: 'is late in the day in UTC, and may be the next day at the venue: give the date alone',
    });
  });
});

describe('expiries', () => {
  it.each([
    '2022-12',
    '202212',
    '2022/12',
    '12/2022',
    '12.2022',
    '12/22',
    'DEC22',
    'Dec-22',
    'Dec 2022',
    "Dec '22",
    'déc.-22',
    'dic-22',
    '2022-Dec',
    'Z22',
  ])('reads %s as a month', (text) => {
    expect(readExpiry(text)).toEqual({ value: '2022-12' });
  });

  it.each(['20221209', '9 Dec 2022', '44904'])('reads %s as a day', (text) => {
    expect(readExpiry(text)).toEqual({ value: '2022-12-09' });
  });

  it.each(['22-Dec', '1222', 'Z2', '202213', '12/11'])('leaves %s to be refused', (text) => {
    expect(readExpiry(text)).toEqual({ value: text });
  });
});

import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { addBusinessDays, expiryOf } from './calendar.ts';
import { exact } from './fraction.ts';
import { KnownFacts } from './known-facts.ts';
import { ratioOf } from './ratio.ts';
import { standing } from './standing.ts';

const venue = 'euronext-paris';
const [CUM, EFFECTIVE, EXPIRY] = ['2022-12-05', '2022-12-06', '2022-12-16'];
const [SHARE, SPIN_OFF] = ['GB00BDSFG982', 'NL0014559478'];

const call = (strike, lotSize = '100', contract = 'TO1') => {
  return { venue, contract, expiry: EXPIRY, putCall: 'C', strike, lotSize, version: '' };
};
const future = (contract, lotSize = '100') => ({ ...call(null, lotSize, contract), putCall: null });
const held = (series, long = 1, asOf = CUM) => {
  return { type: 'position', account: 'A', long, short: 0, asOf, sequence: 1, series };
};
const priced = (series, price, date = CUM) => ({ type: 'price', price, date, sequence: 1, series });
const closed = (date) => ({ type: 'day-close', venue, date });
const notice = (terms = {}) => ({
  type: 'notice',
  notice: {
    id: 'N1',
    status: 'final',
    venue,
    issued: '2022-12-01',
    effective: EFFECTIVE,
    underlying: { isin: SHARE, currency: 'EUR' },
    contracts: [
      { code: 'TO1', type: 'option', style: 'european' },
      { code: 'TO6', type: 'future' },
      { code: 'TO8', type: 'dividend-future' },
    ],
    action: { kind: 'special-dividend', amount: '1' },
    cumPrice: '58.76',
    ...terms,
  },
});
const given = (...facts) => standing(new KnownFacts([...facts, closed(CUM)]));
const book = ({ positions }) =>
  positions.map((row) => `${row.long} ${row.contract} ${row.strike}/${row.lot_size}`);

describe('the model', () => {
  it('imports nothing but itself and Node', () => {
    const folder = new URL('.', import.meta.url);
    const sources = readdirSync(folder).filter((name) => !name.endsWith('.test.ts'));
    const imports = sources.flatMap(
      (name) => readFileSync(new URL(name, folder), 'utf8').match(/from '.*'/g) ?? [],
    );
    expect(imports.filter((line) => !/^from '(\.\/[\w-]+\.ts|node:\w+)'$/.test(line))).toEqual([]);
  });

  it('rounds ties away from zero', () => {
    const rounded = ['0.125', '-0.125', '0.1249', '-0.001'].map((figure) => String(exact(figure).round(2)));
    expect(rounded).toEqual(['0.13', '-0.13', '0.12', '0']);
  });

  it('knows the holidays', () => {
    expect(expiryOf(venue, 'TO1', '2022-04')).toBe('2022-04-14');
    expect(expiryOf(venue, '2TO', '2022-12')).toBe('2022-12-09');
    expect(addBusinessDays('euronext-oslo', '2024-03-27', 1)).toBe('2024-04-02');
    expect(addBusinessDays('eurex', '2025-12-23', 1)).toBe('2025-12-29');
  });

  it("gives Equinor's ratio from terms in dollars", () => {
    const action = { kind: 'special-dividend', amount: '0.7', ordinary: '0.2', rate: '10.807 / 1.05' };
    expect(String(ratioOf(action, exact('321.55')).round(8))).toBe('0.97744958');
  });

  it("adjusts TotalEnergies' series all at once", () => {
    const results = given(notice(), held(call('59'), 3), held(call('58'), 4));
    expect(book(results)).toEqual(['3 TO1 58/102', '4 TO1 57.01/102']);
  });

  it.each([
    ['100', '0.98298162', '2.5', '-0.66'],
    ['10', '0.98298162', '2.5', '0.43'],
    ['101', '0.97744958', '12', '3.87'],
  ])('equalises a lot of %s at ratio %s and price %s with %s', (lot, ratio, price, amount) => {
    const results = given(notice({ ratio }), held(call('59', lot)), priced(call('59', lot), price));
    expect(results['equalisation-payments']).toMatchObject([{ amount, value_date: '2022-12-07' }]);
  });

  it("margins a future's first day from its reference price", () => {
    const prices = [priced(future('TO6'), '58.8'), priced(future('TO6', '102'), '58', EFFECTIVE)];
    const results = given(notice(), held(future('TO6'), 2), ...prices, closed(EFFECTIVE));
    expect(results['reference-prices']).toMatchObject([{ reference_price: '57.7993' }]);
    expect(results['variation-margin']).toMatchObject([{ amount: '40.94' }]);
  });

  it('settles TO8 at 2.6246', () => {
    const dividends = Object.entries({
      '01-03': '0.66',
      '03-22': '0.66',
      '06-21': '0.66',
      '09-21': '0.69',
    }).map(([day, amount]) => ({
      type: 'dividend',
      isin: SHARE,
      exDate: `2022-${day}`,
      amount,
      kind: 'ordinary',
    }));
    const results = given(notice(), held(future('TO8')), ...dividends, closed(EXPIRY));
    expect(results['final-settlements']).toMatchObject([{ contract: 'TO8', price: '2.6246' }]);
  });

  it("delivers TechnipFMC's package", () => {
    const parts = Object.entries({ [SHARE]: '1', [SPIN_OFF]: '0.2' }).map(([isin, weight]) => ({
      isin,
      weight,
    }));
    const results = given(notice({ action: { kind: 'demerger', package: parts } }), held(call('8')));
    expect(results['series-adjustments']).toMatchObject([
      { deliverable: { [SHARE]: '100', [SPIN_OFF]: '20' } },
    ]);
  });

  it('combines a split and a bonus issue, or multiplies the lots', () => {
    const split = { kind: 'split', before: '1', after: '5' };
    const action = { kind: 'combined', actions: [split, { kind: 'bonus-issue', before: '1', after: '2' }] };
    expect(book(given(notice({ action }), held(call('100'), 3)))).toEqual(['3 TO1 10/1000']);
    expect(book(given(notice({ action, multiplyLots: true }), held(call('100'), 3)))).toEqual([
      '30 TO1 10/100',
    ]);
  });

  it('leaves the former A in B when B becomes C on the same day', () => {
    const contracts = ['AB', 'BC'].map(([code, becomes]) => ({ code, becomes, type: 'option' }));
    const positions = [held(call('9', '100', 'A'), 1), held(call('9', '100', 'B'), 2)];
    const results = given(notice({ action: { kind: 'rename' }, contracts }), ...positions);
    expect(book(results)).toEqual(['1 B 9/100', '2 C 9/100']);
  });

  it('values a European call within a cent of Black and Scholes', () => {
    // Spot and strike 100, one year, 5% and a volatility of 20% give 10.4506.
    const series = { ...call('100'), expiry: '2023-12-06' };
    const figures = { equalisation: null, fairValue: null, adjustedIsin: null, volatility: '0.2' };
    const results = given(
      notice({ action: { kind: 'cash-takeover', price: '100', interestRate: '0.05' } }),
      held(series),
      {
        type: 'series-values',
        date: EFFECTIVE,
        notice: null,
        series,
        ...figures,
      },
    );
    expect(Number(results['series-adjustments'][0].fair_value)).toBeCloseTo(10.4506, 2);
    expect(results.positions).toEqual([]);
  });

  it('takes a restated position back when its notice is cancelled', () => {
    const cancellation = notice({ id: 'N2', replaces: 'N1', status: 'cancelled', issued: '2022-12-08' });
    const results = given(
      notice(),
      held(call('59'), 10),
      held(call('58', '102'), 12, EFFECTIVE),
      cancellation,
    );
    expect(book(results)).toEqual(['12 TO1 59/100']);
  });

  it('tells repeats, conflicts and late facts apart', () => {
    const known = new KnownFacts([held(call('59')), closed('2022-12-19')]);
    const facts = [
      held(call('59')),
      held(call('59'), 2),
      held(call('58')),
      held(call('58'), 1, '2022-12-02'),
    ];
    expect(facts.map((fact) => known.take(fact))).toEqual(['repeat', 'conflict', 'accepted', 'too-late']);
  });
});

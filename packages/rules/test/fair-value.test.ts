import { describe, expect, it } from 'vitest';
import { forwardPrice, treeValue } from '../src/index.ts';
import quantlib from './quantlib-values.json';

const market = { date: '2024-03-01', sharePrice: '50', interestRate: '0.04', dividends: [] };
const dividends = [{ exDate: '2024-05-15', amount: '1.5' }];
const expiry = '2024-12-20';
const years = 294 / 365;
const lessDividend = 50 - 1.5 * Math.exp((-0.04 * 75) / 365);

/** The normal distribution by Simpson's rule, which shares nothing with the tree. */
function normal(x) {
  const steps = 2000;
  let sum = 0;
  for (let i = 0; i <= steps; i++)
    sum += (i % steps === 0 ? 1 : i % 2 ? 4 : 2) * Math.exp(-(((x * i) / steps) ** 2) / 2);
  return 0.5 + (sum * x) / steps / 3 / Math.sqrt(2 * Math.PI);
}

function blackScholes(putCall, share, strike, volatility) {
  const d1 =
    (Math.log(share / strike) + (0.04 + volatility ** 2 / 2) * years) / (volatility * Math.sqrt(years));
  const d2 = d1 - volatility * Math.sqrt(years);
  const sign = putCall === 'C' ? 1 : -1;
  return sign * (share * normal(sign * d1) - strike * Math.exp(-0.04 * years) * normal(sign * d2));
}

const european = (putCall, strike, given) =>
  treeValue(
    { putCall, strike: String(strike), expiry, style: 'european', volatility: '0.3' },
    given,
  ).toNumber();

describe.each([35, 50, 62.5])('a European option with strike %d', (strike) => {
  it.each(['C', 'P'])('%s is within half a cent of Black-Scholes', (putCall) => {
    expect(european(putCall, strike, market)).toBeCloseTo(blackScholes(putCall, 50, strike, 0.3), 2);
    expect(european(putCall, strike, { ...market, dividends })).toBeCloseTo(
      blackScholes(putCall, lessDividend, strike, 0.3),
      2,
    );
  });

  it('keeps put-call parity', () => {
    const difference =
      european('C', strike, { ...market, dividends }) - european('P', strike, { ...market, dividends });
    expect(difference).toBeCloseTo(lessDividend - strike * Math.exp(-0.04 * years), 9);
  });
});

it.each(quantlib.cases)(
  'an American $putCall $strike to $expiry is within a cent of QuantLib: $value',
  (each) => {
    const value = treeValue(
      { ...each, style: 'american' },
      { ...quantlib.market, dividends: each.dividends },
    );
    expect(Math.abs(value.toNumber() - each.value)).toBeLessThan(0.01);
  },
);

it('carries a future forward, less the dividends that go ex before its expiry', () => {
  const later = { exDate: '2024-12-23', amount: '9' };
  const price = forwardPrice({ ...market, dividends: [...dividends, later] }, expiry);
  expect(price.toNumber()).toBeCloseTo(lessDividend * Math.exp(0.04 * years), 10);
});

it('has no tree where the rate outruns the volatility', () => {
  expect(
    treeValue({ putCall: 'C', strike: '50', expiry, style: 'european', volatility: '0.001' }, market),
  ).toBeUndefined();
});

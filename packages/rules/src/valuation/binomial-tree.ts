import { daysBetween, type Day } from '../dates.ts';
import { Decimal, type Figure } from '../decimal.ts';
import type { ExerciseStyle } from '../notice.ts';
import { dividendsBefore, priceLessDividends, yearsUntil, type Market } from './market.ts';

export interface OptionTerms {
  readonly putCall: 'C' | 'P';
  readonly strike: Figure;
  readonly expiry: Day;
  readonly style: ExerciseStyle;
  readonly volatility: Figure;
}

export const TREE_STEPS = 300;

// The tree runs on integers with 64 binary places. They give the same digits on every machine and
// runtime, which floating point does not promise, so an audit can work each value out again.
const PLACES = 64n;
const ONE = 1n << PLACES;
const toFixedPoint = (value: Decimal): bigint => BigInt(value.times(ONE.toString()).trunc().toFixed());
const times = (a: bigint, b: bigint): bigint => (a * b) >> PLACES;

/**
 * Cox-Ross-Rubinstein with escrowed dividends. Trees of n and n + 1 steps err on opposite sides, so
 * their mean is taken. Undefined where the rate is so high for the volatility that no tree exists.
 */
export function treeValue(option: OptionTerms, market: Market): Decimal | undefined {
  const [even, odd] = [TREE_STEPS, TREE_STEPS + 1].map((steps) => rollBack(option, market, steps));
  if (even === undefined || odd === undefined) return undefined;
  return new Decimal((even + odd).toString()).div((2n * ONE).toString());
}

function rollBack(option: OptionTerms, market: Market, steps: number): bigint | undefined {
  const stepYears = yearsUntil(market, option.expiry).div(steps);
  const up = stepYears.sqrt().times(option.volatility).exp();
  const down = new Decimal(1).div(up);
  const growth = stepYears.times(market.interestRate).exp();
  if (!growth.lt(up) || !growth.gt(down)) return undefined;
  const chance = growth.minus(down).div(up.minus(down));
  const upWeight = toFixedPoint(chance.div(growth));
  const downWeight = toFixedPoint(chance.neg().plus(1).div(growth));

  const prices = priceLadder(toFixedPoint(priceLessDividends(market, option.expiry)), up, down, steps);
  const escrow = escrowByStep(market, option.expiry, toFixedPoint(growth), steps);
  const strike = toFixedPoint(new Decimal(option.strike));
  const exercise = (step: number, ups: number): bigint => {
    const share = (prices[steps - step + 2 * ups] ?? 0n) + (escrow[step] ?? 0n);
    return option.putCall === 'C' ? share - strike : strike - share;
  };

  const values = Array.from({ length: steps + 1 }, (_, ups) => larger(exercise(steps, ups), 0n));
  for (let step = steps - 1; step >= 0; step--) {
    for (let ups = 0; ups <= step; ups++) {
      const held = (upWeight * (values[ups + 1] ?? 0n) + downWeight * (values[ups] ?? 0n)) >> PLACES;
      values[ups] = option.style === 'american' ? larger(held, exercise(step, ups)) : held;
    }
  }
  return values[0];
}

/** Every price that the tree can reach, from `steps` moves down to `steps` moves up. */
function priceLadder(start: bigint, up: Decimal, down: Decimal, steps: number): bigint[] {
  const climb = (factor: bigint): bigint[] => {
    let price = start;
    return Array.from({ length: steps }, () => (price = times(price, factor)));
  };
  return [...climb(toFixedPoint(down)).reverse(), start, ...climb(toFixedPoint(up))];
}

/** At each step, the value then of the dividends still to go ex. Early exercise captures them. */
function escrowByStep(market: Market, expiry: Day, growth: bigint, steps: number): bigint[] {
  const days = daysBetween(market.date, expiry);
  const dividends = dividendsBefore(market, expiry).map(({ exDate, value }) => ({
    day: daysBetween(market.date, exDate),
    value: toFixedPoint(value),
  }));
  let grown = ONE;
  return Array.from({ length: steps + 1 }, (_, step) => {
    const toCome = dividends.filter(({ day }) => day * steps > step * days);
    const escrow = times(
      toCome.reduce((sum, { value }) => sum + value, 0n),
      grown,
    );
    grown = times(grown, growth);
    return escrow;
  });
}

function larger(a: bigint, b: bigint): bigint {
  return a > b ? a : b;
}

import { Decimal, figure, round, type Figure } from '../decimal.ts';
import { Fraction } from '../fraction.ts';
import type { CloseOutMethod } from '../method.ts';
import type { Notice, NoticeContract } from '../notice.ts';
import type { Priced } from '../package-method.ts';
import { PRICE_PLACES } from '../ratio-method.ts';
import type { Series } from '../series.ts';
import { TREE_STEPS, treeValue } from './binomial-tree.ts';
import { forwardPrice, priceLessDividends, type Market } from './market.ts';

export interface CloseOut {
  readonly notice: Notice;
  readonly contract: NoticeContract;
  readonly method: CloseOutMethod;
}

/** A series' value for one share on the effective date, where the exchange has supplied none. */
export function fairValue(series: Series, closeOut: CloseOut, volatility: Figure | undefined): Priced {
  const { notice, contract, method } = closeOut;
  const { sharePrice, interestRate } = method;
  if (contract.type === 'dividend-future') return { missing: "the exchange's fair value" };
  if (sharePrice === undefined) return needs("the share's price");
  if (method.at === 'intrinsic-value' || series.expiry === notice.effective)
    return intrinsic(series, sharePrice);
  if (interestRate === undefined) return needs('the interest rate');

  const rate = Fraction.of(notice.action.rate ?? '1');
  const dividends = (notice.action.dividends ?? []).map(({ exDate, amount }) => ({
    exDate,
    amount: figure(Fraction.of(amount).times(rate).rounded(8)),
  }));
  const market: Market = { date: notice.effective, sharePrice, interestRate, dividends };
  if (!priceLessDividends(market, series.expiry).gt(0)) return needs('a share price above the dividends');
  const paid = dividends.map(({ amount, exDate }) => `${amount} on ${exDate}`).join(', ') || 'none';
  const inputs = `share ${sharePrice}, rate ${interestRate}, dividends ${paid}, from ${market.date} to ${series.expiry}`;

  const { putCall, strike, expiry } = series;
  if (putCall === null || strike === null)
    return priced(forwardPrice(market, expiry), `cost of carry (${inputs})`);
  const { style } = contract;
  if (style === undefined) return needs("the contract's exercise style");
  if (volatility === undefined) return needs('the volatility');
  const value = treeValue({ putCall, strike, expiry, style, volatility }, market);
  if (value === undefined) return needs('a volatility high enough for a tree at this rate');
  return priced(
    value,
    `${style} Cox-Ross-Rubinstein tree of ${TREE_STEPS} steps (volatility ${volatility}, ${inputs})`,
  );
}

function intrinsic({ putCall, strike }: Series, sharePrice: Figure): Priced {
  if (strike === null) return priced(new Decimal(sharePrice), "the share's price");
  const [from, less] = putCall === 'C' ? [sharePrice, strike] : [strike, sharePrice];
  return priced(Decimal.max(new Decimal(from).minus(less), 0), `intrinsic value max(${from} - ${less}, 0)`);
}

function priced(value: Decimal, how: string): Priced {
  const price = round(value, PRICE_PLACES);
  if (price.gte(1e12)) return needs('inputs that give a value of at most 12 digits');
  return { price: figure(price), working: `${how} = ${price.toFixed(PRICE_PLACES)}` };
}

function needs(input: string): Priced {
  return { missing: `${input} or the exchange's fair value` };
}

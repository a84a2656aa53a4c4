import { NUMBER } from './figures.ts';
import { phrase } from './phrase.ts';

const SIGNS: Readonly<Record<string, string>> = {
  '€': 'EUR',
  EURO: 'EUR',
  EUROS: 'EUR',
  $: 'USD',
  US$: 'USD',
  '£': 'GBP',
};

export const CURRENCY =
  /€|£|(?:US)?\$|(?<![a-z])(?:euros?|EUR|NOK|SEK|DKK|USD|GBP|CHF|CAD|AUD|JPY|PLN|ZAR|HKD)(?![a-z])/;

/** `EUR 50 cents`, `EUR 2 billion` and `5%` are no amounts a share, and `6.3S` is damaged. */
const AS_IT_STANDS = /(?![a-z\d%]| (?:%|cents?|centesimi|[mb]illion|mili[oa]|ml[nd]|bn)\b| (?:%|mili[oa]))/;

export const MONEY = phrase`(?:${CURRENCY} ?${NUMBER}|${NUMBER} ?${CURRENCY})${AS_IT_STANDS}`;

/** In a formula, or after its own label, an amount may go without its currency. */
export const AMOUNT = phrase`${MONEY}|${NUMBER}${AS_IT_STANDS}(?! ?${CURRENCY})`;

export function currencyOf(money: string): string | undefined {
  const sign = new RegExp(CURRENCY, 'i').exec(money)?.[0].toUpperCase();
  return sign && (SIGNS[sign] ?? sign);
}

export function digitsOf(money: string): string {
  return money.replace(/^\D+|\D+$/g, '');
}

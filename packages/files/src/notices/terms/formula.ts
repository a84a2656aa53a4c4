import { AMOUNT } from '../prose/money.ts';
import { phrase } from '../prose/phrase.ts';

export const CUM_PRICE = /cum[- ]?(?:event )?price|prezzo cum|\bP ?_? ?cum\b/;

/** The ratio's name, which is K on IDEM. */
export const RATIO = /\bratio|\bK(?: coefficient)?/;

/** `Cum Event Price - 0.20 - 0.70`, with the amounts as the part of that name. */
export function priceLess(name: string): RegExp {
  return phrase`\(? ?${CUM_PRICE}${`(?<${name}>(?: ?- ?(?:${AMOUNT.source})){0,3})`} ?\)?`;
}

/** A fraction that is set on two lines has no stroke in its text. */
export const OVER = / ?[/÷:]? ?/;

export function amountsIn(part: string | undefined): string[] {
  return (part ?? '').split(/ ?- ?/).slice(1);
}

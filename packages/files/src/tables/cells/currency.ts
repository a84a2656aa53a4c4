/**
 * The venues' currencies, as they stand beside a figure or in a title. Any other mark is left in place to be
 * refused, because dropping it would pass dollars off as euros.
 */
export const CURRENCY_MARK = '€|EUR|NOK';

const BESIDE_FIGURE = new RegExp(`^([-+(]?)(${CURRENCY_MARK}) ?| ?(${CURRENCY_MARK})(?=\\)?$)`, 'i');

export function currencyOf(mark: string | undefined): string | undefined {
  return mark === '€' ? 'EUR' : mark?.toUpperCase();
}

export function currencyBeside(figure: string): string | undefined {
  const found = BESIDE_FIGURE.exec(figure.normalize('NFKC'));
  return currencyOf(found?.[2] ?? found?.[3]);
}

export function withoutCurrency(figure: string): string {
  return figure.replace(BESIDE_FIGURE, '$1');
}

import { Decimal as Library } from 'decimal.js';

/**
 * The one constructor. Products of figures within the input limits are exact at this precision, and a
 * quotient is cut off, not rounded, so `round` is the only rounding that a figure ever sees.
 */
export const Decimal = Library.clone({ precision: 80, rounding: Library.ROUND_DOWN });
export type Decimal = Library;

/** A decimal as text, with no exponent and no trailing zeros, so equal figures are equal strings. */
export type Figure = string;

/** Money in hundredths of its currency. */
export type Cents = bigint;

/** To the nearest, ties away from zero. */
export function round(value: Decimal, places: number): Decimal {
  return value.toDecimalPlaces(places, Library.ROUND_HALF_UP);
}

export function figure(value: Decimal | string): Figure {
  return (typeof value === 'string' ? new Decimal(value) : value).toFixed();
}

/** Pads to `places` for display. It never drops a digit. */
export function padded(value: Figure, places: number): string {
  const point = value.indexOf('.');
  const missing = places - (point < 0 ? 0 : value.length - point - 1);
  if (missing <= 0) return value;
  return `${value}${point < 0 ? '.' : ''}${'0'.repeat(missing)}`;
}

export function toCents(amount: Decimal): Cents {
  return BigInt(round(amount, 2).times(100).toFixed());
}

export function formatCents(cents: Cents): string {
  const digits = (cents < 0n ? -cents : cents).toString().padStart(3, '0');
  return `${cents < 0n ? '-' : ''}${digits.slice(0, -2)}.${digits.slice(-2)}`;
}

import { LIMITS } from '@exdate/messages';
import { figure, isDay } from '@exdate/rules';
import { InvalidArgumentError } from 'commander';

export function day(text: string): string {
  if (isDay(text)) return text;
  throw new InvalidArgumentError('Give a date such as 2022-12-05.');
}

export function price(text: string): string {
  if (/^\d{1,12}(\.\d{1,8})?$/.test(text) && /[1-9]/.test(text)) return figure(text);
  throw new InvalidArgumentError('Give a price above zero, such as 58.76.');
}

export function wholeNumber(least: number, most: number): (text: string) => number {
  return (text) => {
    if (/^\d{1,12}$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
    throw new InvalidArgumentError(`Give a whole number from ${least} to ${most}.`);
  };
}

export function person(text: string): string {
  if (/^\P{Cc}+$/u.test(text.trim()) && text.length <= LIMITS.nameLength) return text.trim();
  throw new InvalidArgumentError(`Give a name of up to ${LIMITS.nameLength} characters.`);
}

export function repeatable(text: string, earlier: readonly string[] = []): string[] {
  return [...earlier, text];
}

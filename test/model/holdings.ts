import { keyOf } from './series.ts';

/** One venue's series at a moment, each with its holders and the prices stated for it. */
export class Holdings {
  private readonly lines = new Map();
  private readonly prices = new Map<string, string>();

  /** The series that are held or have had a price. */
  live() {
    return [...this.lines.values()].filter(({ isPriced, accounts }) => isPriced || accounts.size > 0);
  }

  priceOf(series, date: string) {
    return this.prices.get(`${keyOf(series)}|${date}`);
  }

  statePrice(series, date: string, price: string) {
    this.prices.set(`${keyOf(series)}|${date}`, price);
    this.list(series);
  }

  list(series) {
    this.lineOf(series).isPriced = true;
  }

  statePosition(series, account: string, { long, short }, asOf: string) {
    const { accounts } = this.lineOf(series);
    if (long === 0 && short === 0) accounts.delete(account);
    else accounts.set(account, { long, short, asOf });
  }

  add(series, account: string, { long, short }, asOf: string) {
    const there = this.lineOf(series).accounts.get(account) ?? { long: 0, short: 0 };
    this.statePosition(series, account, { long: there.long + long, short: there.short + short }, asOf);
  }

  remove(series) {
    this.lines.delete(keyOf(series));
  }

  private lineOf(series) {
    const key = keyOf(series);
    if (!this.lines.has(key)) this.lines.set(key, { series, isPriced: false, accounts: new Map() });
    return this.lines.get(key);
  }
}

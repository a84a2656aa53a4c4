import type { InputFact, PositionFact } from '@exdate/book';
import { quoted } from './grid.ts';
import type { NonDataRow } from './non-data-rows.ts';

const TOTAL = /\b(?:sub|sous|zwischen)?(?:tota(?:ls?|le|al)|sum|summe)\b/i;
const SUBTOTAL = /\b(?:(?:sub|sous|grand)[- ]?tota(?:ls?|le|al)|zwischensumme)\b/i;

/** The net lots of a series' accounts so far. */
interface Tally {
  rows: number;
  all: number;
  sinceLastTotal: number;
}

/**
 * Finds a total that repeats its series, and so reads as an account. No account is called `Subtotal`. One may be
 * called `Total`, so that is refused, and only where its lots add up rows above it.
 */
export function totalAccountCheck(): (fact: InputFact, series: number) => NonDataRow | undefined {
  const tallies: (Tally | undefined)[] = [];
  let previous: PositionFact | undefined;

  return (fact, series) => {
    if (fact.type !== 'position') return undefined;
    const tally = (tallies[series] ??= { rows: 0, all: 0, sinceLastTotal: 0 });
    const lots = fact.long - fact.short;
    if (TOTAL.test(fact.account)) {
      const addsUp = tally.rows > 0 && (lots === tally.all || lots === tally.sinceLastTotal);
      const isSubtotal = SUBTOTAL.test(fact.account);
      if (isSubtotal || addsUp || repeats(fact, previous)) {
        tally.sinceLastTotal = 0;
        const isCertain = isSubtotal && (addsUp || fact.account.replace(SUBTOTAL, '') === '');
        return isCertain ? { skipped: 'a total' } : { refused: whyNotAnAccount(fact) };
      }
    }
    tally.rows += 1;
    tally.all += lots;
    tally.sinceLastTotal += lots;
    previous = fact;
    return undefined;
  };
}

/** `K Total` below the row of account `K`. */
function repeats({ account, long, short }: PositionFact, previous: PositionFact | undefined): boolean {
  const name = account
    .replace(TOTAL, '')
    .replace(/^ for /, '')
    .trim();
  return previous?.account === name && previous.long === long && previous.short === short;
}

function whyNotAnAccount({ account }: PositionFact): string {
  return `account ${quoted(account)} may be a total of the rows above it: remove the row if it is. If it is an account, move it above the others`;
}

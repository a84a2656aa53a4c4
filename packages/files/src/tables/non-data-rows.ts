import { CURRENCY_MARK } from './cells/currency.ts';
import type { Table } from './find-table.ts';
import { quoted, textOf, type TableRow } from './grid.ts';
import { otherUnitIn, whyNotInUnit } from './unit-words.ts';

/** A line below the header that is not a row of data. */
export type NonDataRow = { readonly skipped?: string } | { readonly refused: string };

const TOTAL =
  /^(grand |sub-? ?|sous[- ]|zwischen)?(totals?|totale|totaal|sum|summe|gesamt)\b|\s((sub-?)?total|totale|totaal|summe|ergebnis):?$/i;
const BARE_TOTAL = /^(grand |sub-? ?|sous[- ])?(totals?|totale|totaal):?$/i;
const NOTE = /^(#|```|[-=_*+| ]+$|\(?\d+ (rows?|records?)\b|end of (report|file)\b)/i;
const COUNTING_UNIT = /^[([]?([-=_:]*|lots|shares|contracts|[dmy/.-]{4,10})[)\]]?$/i;
const CURRENCY_UNIT = new RegExp(`^[([]?(${CURRENCY_MARK})[)\\]]?$`, 'i');

const hasDigit = (text: string): boolean => /\d/.test(text);
const endsInTotal = (text: string): boolean => text.at(-1) === 'l' && text.endsWith(' Total');

/** A row that names a whole series or a date is data here, so an account called Total is safe. */
export function nonDataRowCheck({ header, layout }: Table): (row: TableRow) => NonDataRow | undefined {
  const subject = header.fields.filter(({ name }) => layout.subject.includes(name)).map(({ at }) => at);
  const lotSize = header.fields.find(({ name }) => name === 'lot_size')?.at ?? -1;
  // Where rows have a currency of their own, one that is stated above them must not be dropped.
  const ownCurrency = layout.columns.some(({ name }) => name === 'currency');
  const changesNothing = (unit: string): boolean =>
    COUNTING_UNIT.test(unit) || (!ownCurrency && CURRENCY_UNIT.test(unit));

  return ({ line, cells }) => {
    // No series is without a lot size, so this is the total of a contract or an expiry.
    if (cells[lotSize] === '' && cells.some((cell) => BARE_TOTAL.test(textOf(cell))))
      return { skipped: 'a total' };
    const about = subject.map((at) => textOf(cells[at]));
    const isNamed = !about.includes('') && about.some(hasDigit);
    if (isNamed && !about.some(endsInTotal)) return undefined;
    if (header.titles.every((title, at) => textOf(cells[at]) === title))
      return { skipped: 'a repeated header' };

    const texts = cells.map(textOf).filter((text) => text !== '');
    const [first] = texts;
    if (first === undefined) return {};
    if (texts.length === 1 && NOTE.test(first)) {
      const unit = otherUnitIn(first);
      return unit === undefined ? { skipped: 'a note' } : { refused: whyNotInUnit(unit) };
    }
    if (
      texts.some((text) => TOTAL.test(text)) &&
      (isNamed || about.every((text) => text === '' || TOTAL.test(text)))
    ) {
      return { skipped: 'a total' };
    }

    if (line > header.line + 1 || texts.some(hasDigit) || !about.every(changesNothing)) return undefined;
    const unit = texts.find((text) => !changesNothing(text));
    return unit === undefined
      ? { skipped: 'a row of units' }
      : {
          refused: `looks like a row of units, and ${quoted(unit)} may change the figures: remove the row if it does not`,
        };
  };
}

import type { Table } from './find-table.ts';
import { refusal } from './findings.ts';
import { textOf, type Row } from './grid.ts';
import { counted, TABLE_LIMITS } from './limits.ts';

const TOTAL = /^(grand |sub-?)?(totals?|totale|totaal|sum|summe|gesamt)\b/i;
const NOTE = /^(#|```|[-=_*+| ]+$|\(?\d+ (rows?|records?)\b|end of (report|file)\b)/i;
const UNIT = /^([-=_]*|[([]\D*[)\]]|€|%|EUR|NOK|lots|shares|contracts)$/i;

/** The rows below the header, without the lines that only dress a table. */
export async function* dataRows(
  table: Table,
  file: string,
  onSkipped?: (line: number, what: string) => void,
): AsyncIterable<Row[]> {
  const dressingIn = dressingOf(table);
  const isData = (row: Row): boolean => {
    if (row.line <= table.header.line) return false;
    const dressing = dressingIn(row);
    if (dressing !== undefined && dressing !== 'nothing') onSkipped?.(row.line, dressing);
    return dressing === undefined;
  };
  for await (const rows of table.grid.rows()) {
    if ((rows.at(-1)?.line ?? 0) > TABLE_LIMITS.lines + 1) {
      throw refusal(file, `has more than the limit of ${counted(TABLE_LIMITS.lines)} lines: split it`);
    }
    yield rows.filter(isData);
  }
}

type Dressing = 'nothing' | 'a repeated header' | 'a total' | 'a note' | 'a row of units';

/** A row that names a contract or a date is never dressing, so an account called Total is safe. */
function dressingOf({ header, layout }: Table): (row: Row) => Dressing | undefined {
  const subject = header.fields.filter(({ name }) => layout.subject.includes(name)).map(({ at }) => at);
  return ({ line, cells }) => {
    if (subject.every((at) => /^\d|\d$/.test(textOf(cells[at])))) return undefined;
    if (header.titles.every((title, at) => textOf(cells[at]) === title)) return 'a repeated header';

    const texts = cells.map(textOf).filter((text) => text !== '');
    const [first] = texts;
    if (first === undefined) return 'nothing';
    if (texts.length === 1 && NOTE.test(first)) return 'a note';
    if (line === header.line + 1 && texts.every((text) => UNIT.test(text))) return 'a row of units';
    const aboutNothing = subject.every((at) => textOf(cells[at]) === '' || TOTAL.test(textOf(cells[at])));
    return aboutNothing && texts.some((text) => TOTAL.test(text)) ? 'a total' : undefined;
  };
}

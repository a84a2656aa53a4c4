import type { FileHandle } from 'node:fs/promises';
import { guarded } from '../text/guard.ts';
import type { ColumnType, Heading } from './column.ts';
import type { RowWriter } from './report-writer.ts';

/** With the other separators, because a spreadsheet may split there and find a formula after one. */
const NEEDS_QUOTES = /[",;\t\r\n]/;
/** Needs neither quotes nor a guard. One test from the start is quicker than those two searches. */
const IS_PLAIN = /^\w[\w .:@/-]*$/;

export async function csvWriter<Row>(
  file: FileHandle,
  columns: readonly Heading[],
  linesOf: (rows: readonly Row[]) => string,
): Promise<RowWriter<Row>> {
  await file.appendFile(`${columns.map(({ name }) => name).join(',')}\n`);
  return {
    write: (rows) => file.appendFile(linesOf(rows)),
    finish: () => file.sync(),
  };
}

export function csvCell(text: string, type: ColumnType): string {
  if (type !== 'text' || text === '' || IS_PLAIN.test(text)) return text;
  const cell = guarded(text);
  return NEEDS_QUOTES.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell;
}

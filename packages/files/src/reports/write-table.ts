import { open, rm } from 'node:fs/promises';
import { join } from 'node:path';
import type { ColumnType } from './column.ts';
import { csvCell, csvWriter } from './csv-report.ts';
import { feed } from './report-writer.ts';
import { staged } from './staging.ts';
import { openWorkbook, type ReportOptions } from './write-reports.ts';

/** A report that is not one topic's results. */
export interface ReportTable<Name extends string = string> {
  /** Of its files, and of its sheet. */
  readonly name: string;
  /** In their order. */
  readonly columns: Readonly<Record<Name, ColumnType>>;
  readonly rows: readonly Readonly<Record<Name, string | null>>[];
}

/** Writes it as CSV, and with `xlsx` as a workbook too. Returns the paths. */
export async function writeTable<Name extends string>(
  directory: string,
  { name, columns, rows }: ReportTable<Name>,
  { xlsx = false }: Pick<ReportOptions, 'xlsx'> = {},
): Promise<string[]> {
  const headings = (Object.keys(columns) as Name[]).map((title) => ({ name: title, type: columns[title] }));
  const encoderOf =
    (encode: typeof csvCell) =>
    (row: (typeof rows)[number]): string[] =>
      headings.map((heading) => encode(row[heading.name] ?? '', heading.type));
  const paths = await staged(directory, async (folder) => {
    const file = await open(join(folder, `${name}.csv`), 'w');
    const workbook = xlsx ? await openWorkbook(join(folder, `${name}.xlsx`)) : undefined;
    try {
      const sheets = workbook ? [workbook.table(name, headings, encoderOf)] : [];
      const cellsOf = encoderOf(csvCell);
      const linesOf = (batch: typeof rows): string =>
        batch.map((row) => `${cellsOf(row).join(',')}\n`).join('');
      await feed(rows, [await csvWriter(file, headings, linesOf), ...sheets]);
      await workbook?.finish();
    } finally {
      await Promise.all([file.close(), workbook?.release()]);
    }
    return [`${name}.csv`, ...(xlsx ? [`${name}.xlsx`] : [])];
  });
  if (!xlsx) await rm(join(directory, `${name}.xlsx`), { force: true });
  return paths;
}

import { dressingCheck } from './dressing.ts';
import type { Table } from './find-table.ts';
import { refusal, type Findings } from './findings.ts';
import type { Row } from './grid.ts';
import { counted, TABLE_LIMITS } from './limits.ts';
import { widthCheck } from './row-width.ts';

/** The rows below the header that hold data. What else is there goes to the findings. */
export async function* dataRows(table: Table, findings: Findings): AsyncIterable<Iterable<Row>> {
  const [checkDressing, checkWidth] = [dressingCheck(table), widthCheck(table)];

  // Lazy, so that the findings here and those of the caller come in the order of the lines.
  function* dataIn(rows: readonly Row[]): Iterable<Row> {
    for (const row of rows) {
      if (row.line <= table.header.line) continue;
      const dressing = checkDressing(row);
      if (dressing === undefined) {
        const misshapen = checkWidth(row);
        if (misshapen === undefined) yield row;
        else findings.refuse(row.line, misshapen);
      } else if ('refused' in dressing) findings.refuse(row.line, dressing.refused);
      else if (dressing.skipped !== undefined) findings.warn(row.line, `was skipped as ${dressing.skipped}`);
    }
  }

  for await (const rows of table.grid.rows()) {
    if ((rows.at(-1)?.line ?? 0) > TABLE_LIMITS.lines) {
      throw refusal(
        findings.file,
        `has more than the limit of ${counted(TABLE_LIMITS.lines)} lines: split it`,
      );
    }
    yield dataIn(rows);
  }
}

import { memoized, type Fault } from '@exdate/messages';
import { readCell } from './cells/read-cell.ts';
import type { Reading } from './cells/reading.ts';
import type { Witness } from './evidence.ts';
import { isCommaSeparated, type Table } from './find-table.ts';
import type { Findings } from './findings.ts';
import { quoted, textOf, type Row } from './grid.ts';
import type { Field } from './header.ts';
import type { TableOptions } from './options.ts';
import { settle } from './settle.ts';

/** A row on its way to being a fact. */
export interface Draft {
  /** By column name, in the spelling of the messages. */
  readonly values: Record<string, string>;
  readonly faults: Fault[];
}

/** Reads the cells of a table's rows. Each spelling in a column is worked out once. */
export class CellReader {
  evidence: readonly Witness[] | undefined;
  private readonly columns: readonly { field: Field; read: (text: string) => Reading }[];
  private readonly warned = new Set<Field>();

  constructor(
    table: Table,
    private readonly options: TableOptions,
    private readonly findings: Findings,
  ) {
    this.columns = table.header.fields.map((field) => {
      const read = (text: string): Reading => readCell(text, field.type, isCommaSeparated(table));
      return { field, read: field.type === 'name' ? read : memoized(read) };
    });
  }

  /** Undefined when a cell is ambiguous and the evidence has not been gathered yet. */
  read({ line, cells }: Row): Draft | undefined {
    const values: Record<string, string> = {};
    const faults: Fault[] = [];
    for (const { field, read } of this.columns) {
      const cell = cells[field.at] ?? '';
      let reading = typeof cell === 'string' ? read(cell) : readCell(cell, field.type, false);
      if ('question' in reading) {
        if (this.evidence === undefined) return undefined;
        const settled = settle(reading, field, this.evidence, this.options);
        if ('warning' in settled && !this.warned.has(field)) {
          this.warned.add(field);
          this.findings.warn(line, `${field.label} ${quoted(textOf(cell))} ${settled.warning}`);
        }
        reading = settled;
      }
      if ('why' in reading)
        faults.push({ path: [field.name], message: `${quoted(textOf(cell))} ${reading.why}` });
      values[field.name] = 'why' in reading ? '' : reading.value;
    }
    return { values, faults };
  }
}

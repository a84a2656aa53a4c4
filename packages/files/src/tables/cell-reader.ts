import type { Fault } from '@exdate/messages';
import { columnReader } from './cells/read-cell.ts';
import type { Reading } from './cells/reading.ts';
import { gatherEvidence, type Witness } from './evidence.ts';
import { isCommaSeparated, type Table } from './find-table.ts';
import type { Findings } from './findings.ts';
import { quoted, textOf, type Cell, type Row } from './grid.ts';
import type { Field } from './header.ts';
import type { TableOptions } from './options.ts';
import { settle } from './settle.ts';

/** A row on its way to being a fact. */
export interface Draft {
  /** By column name, in the spelling of the messages. */
  readonly values: Record<string, string>;
  readonly faults: Fault[];
}

/** Reads the cells of a table's rows, and settles those that have two readings. */
export class CellReader {
  private evidence: readonly Witness[] | undefined;
  private readonly columns: readonly { field: Field; read: (cell: Cell) => Reading }[];
  private readonly warned = new Set<Field>();

  constructor(
    private readonly table: Table,
    private readonly options: TableOptions,
    private readonly findings: Findings,
  ) {
    this.columns = table.header.fields.map((field) => ({
      field,
      read: columnReader(field, isCommaSeparated(table)),
    }));
  }

  async readWithEvidence(row: Row): Promise<Draft> {
    this.evidence ??= await gatherEvidence(this.table, this.findings.file);
    const draft = this.read(row);
    if (draft === undefined) throw new Error('With the evidence, every cell is settled or refused');
    return draft;
  }

  /** Undefined when a cell is ambiguous and the evidence has not been gathered yet. */
  read({ line, cells }: Row): Draft | undefined {
    const values: Record<string, string> = {};
    const faults: Fault[] = [];
    for (const { field, read } of this.columns) {
      const cell = cells[field.at] ?? '';
      let reading = read(cell);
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

import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { InputFact } from '@exdate/book';
import { afterAll } from 'vitest';
import { FileRefused, type Problem } from '../../src/file-refused.ts';
import type { TableKind, TableOptions } from '../../src/tables/options.ts';
import { readTable } from '../../src/tables/read-table.ts';

export const folder = mkdtempSync(join(tmpdir(), 'exdate-tables-'));
afterAll(() => rmSync(folder, { recursive: true, force: true }));

export const POSITIONS = 'account,contract,expiry,put_call,strike,lot_size,long,short';
export const PRICES = 'contract,expiry,put_call,strike,lot_size,price';

export interface Outcome {
  readonly facts: InputFact[];
  /** Each as `line: message`. */
  readonly problems: string[];
  readonly warnings: string[];
}

export function lines(...rows: string[]): string {
  return `${rows.join('\n')}\n`;
}

/** Reads as `adjust` does with a Paris notice whose cum day is 5 December 2022. */
export async function readPath(kind: TableKind, path: string, options: TableOptions = {}): Promise<Outcome> {
  const shown = ({ line, message }: Problem): string =>
    line === undefined ? message : `${line}: ${message}`;
  const facts: InputFact[] = [];
  const warnings: string[] = [];
  const all: TableOptions = {
    venueOf: () => 'euronext-paris',
    defaultDate: '2022-12-05',
    onWarning: (warning) => warnings.push(shown(warning)),
    ...options,
  };
  try {
    for await (const batch of readTable(kind, path, all)) facts.push(...batch);
    return { facts, problems: [], warnings };
  } catch (error) {
    if (!(error instanceof FileRefused)) throw error;
    return { facts: [], problems: error.problems.map(shown), warnings };
  }
}

export function read(
  kind: TableKind,
  content: string | Uint8Array,
  options?: TableOptions,
): Promise<Outcome> {
  const path = join(folder, 'table');
  writeFileSync(path, content);
  return readPath(kind, path, options);
}

import type { ResultTopic, Shared, StandingResult } from '@exdate/book';
import type { OwnColumn, ReportColumn } from './column.ts';
import { csvCell } from './csv-report.ts';

/** Writes results as lines of CSV. What a series shares is formatted and joined once. */
export class CsvLines<T extends ResultTopic> {
  private readonly own: readonly OwnColumn<StandingResult<T>>[];
  /** For each series, the text before each of the account's cells and after the last. */
  private readonly gaps = new Map<Shared[T], readonly string[]>();

  constructor(private readonly columns: readonly ReportColumn<T>[]) {
    this.own = columns.filter((column) => 'ofResult' in column);
  }

  encode(results: readonly StandingResult<T>[]): string {
    let lines = '';
    for (const result of results) {
      const gaps = this.gaps.get(result.shared) ?? this.gapsOf(result);
      let at = 0;
      for (const { ofResult, type } of this.own)
        lines += (gaps[at++] ?? '') + csvCell(ofResult(result), type);
      lines += gaps[at] ?? '';
    }
    return lines;
  }

  private gapsOf({ topic, shared }: StandingResult<T>): readonly string[] {
    const gaps: string[] = [];
    let cells: string[] = [];
    for (const column of this.columns) {
      if ('ofShared' in column) cells.push(csvCell(column.ofShared(shared), column.type));
      else {
        // The empty cells stand for the account's own on either side.
        cells.push('');
        gaps.push(cells.join(','));
        cells = [''];
      }
    }
    // Joined, which makes one flat string where `+` would make three.
    gaps.push([cells.join(','), '\n'].join(''));
    // Only positions, which go by account, come back to an earlier series.
    if (topic !== 'positions') this.gaps.clear();
    this.gaps.set(shared, gaps);
    return gaps;
  }
}

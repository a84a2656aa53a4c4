export { describeProblem, FileRefused, type Problem } from './file-refused.ts';
export { writeReports, type ReportOptions, type Standing } from './reports/write-reports.ts';
export { TABLE_LIMITS } from './tables/limits.ts';
export type { DateOrder, DecimalMark, TableKind, TableOptions } from './tables/options.ts';
export { readTable } from './tables/read-table.ts';
export { decodeText } from './text/decode-text.ts';
export * from './notices/index.ts';

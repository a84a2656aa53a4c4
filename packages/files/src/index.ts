export { describeProblem, FileRefused, type Problem } from './file-refused.ts';
export { cellEncoder, type ColumnType } from './reports/column.ts';
export { csvCell } from './reports/csv-report.ts';
export { REPORTS } from './reports/layouts.ts';
export {
  REPORT_FORMATS,
  writeReport,
  writeReports,
  type ReportFormat,
  type ReportOptions,
  type StandingResults,
} from './reports/write-reports.ts';
export { writeTable, type ReportTable } from './reports/write-table.ts';
export { TABLE_LIMITS } from './tables/limits.ts';
export type { DateOrder, DecimalMark, TableKind, TableOptions } from './tables/options.ts';
export { readPayments, type StatedPayment } from './tables/read-payments.ts';
export { readTable } from './tables/read-table.ts';
export { decodeText } from './text/decode-text.ts';
export * from './notices/index.ts';

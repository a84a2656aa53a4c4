import type { Calendars } from '@exdate/messages';
import type { ContractType, Day, Figure, Venue } from '@exdate/rules';
import type { Problem } from '../file-refused.ts';

export type TableKind =
  | 'open-positions'
  | 'settlement-prices'
  | 'series-values'
  | 'share-closes'
  | 'dividends'
  | 'holidays'
  | 'contract-terms';
export type DecimalMark = 'point' | 'comma';
export type DateOrder = 'dmy' | 'mdy';

export interface TableOptions {
  /** `--venue`: for a row without one. */
  readonly venue?: Venue;
  /** For a row that still has no venue. Undefined when it cannot be told, and the row is refused. */
  readonly venueOf?: (contract: string) => Venue | undefined;
  /** Where the type is known, a future in an option contract is refused, and the reverse. */
  readonly typeOf?: (venue: Venue, contract: string) => ContractType | undefined;
  /** For an OSI symbol without a multiplier, where the book knows its root's. */
  readonly lotSizeOf?: (venue: Venue, contract: string) => Figure | undefined;
  /** By contract code or ISIN. Where it is known, a price that a column says is in another currency is refused. */
  readonly currencyOf?: (subject: string) => string | undefined;
  /** By default the usual calendars. */
  readonly calendarOf?: Calendars;
  /** For a position, a price or a series' values without a date. */
  readonly defaultDate?: Day;
  /** `--terms`: for a position whose row does not say. */
  readonly terms?: string;
  /** A complete file has a revision, so each position has one row whatever its sequence. */
  readonly isComplete?: boolean;
  /** Records that a table has no version column, where the venue's versions change. */
  readonly marksNoVersion?: boolean;
  /** `--decimal-mark`: resolves `1,017` where the file does not. */
  readonly decimalMark?: DecimalMark;
  /** `--date-order`: resolves `03/04/2023` where the file does not. */
  readonly dateOrder?: DateOrder;
  /** `--encoding`: for a file that is not Unicode. */
  readonly encoding?: string;
  /** `--sheet`: for a workbook in which several sheets would do. */
  readonly sheet?: string;
  /** Columns that the log's edition cannot take. They are passed over, with a warning that says why. */
  readonly ignored?: readonly string[];
  /** Of a table's positions. `by-series` puts a series' holders together, which halves the work of booking them. */
  readonly order?: 'as-written' | 'by-series';
  /** Told now and then how far a table has been read. */
  readonly onLine?: (line: number) => void;
  readonly onWarning?: (problem: Problem) => void;
}

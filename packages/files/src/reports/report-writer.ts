import type { ResultTopic, StandingResult } from '@exdate/book';

/** One report in one format, written a batch at a time. */
export interface ReportWriter<T extends ResultTopic> {
  write(results: readonly StandingResult<T>[]): Promise<void>;
  finish(): Promise<void>;
}

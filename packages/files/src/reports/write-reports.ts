import { open, rm, type FileHandle } from 'node:fs/promises';
import { join } from 'node:path';
import { isResultTopic, type ResultTopic, type StandingResult } from '@exdate/book';
import { CsvLines } from './csv-lines.ts';
import { csvWriter } from './csv-report.ts';
import { fixmlWriter, removeIfOurs } from './fixml/fixml-report.ts';
import { POSITION_REPORTS } from './fixml/position-reports.ts';
import { REPORTS, SUMMARY } from './layouts.ts';
import { feed } from './report-writer.ts';
import { staged } from './staging.ts';
import type { WorkbookWriter } from './xlsx/workbook-writer.ts';

/** The bookings that stand now, sorted. */
export type StandingResults = <T extends ResultTopic>(topic: T) => Promise<Iterable<StandingResult<T>>>;

export const REPORT_FORMATS = ['csv', 'fixml'] as const;
export type ReportFormat = (typeof REPORT_FORMATS)[number];

export interface ReportOptions {
  /** `fixml` also writes positions, adjustments and payments as FIXML position reports. */
  readonly format?: ReportFormat;
  /** Also write all the reports as one workbook. */
  readonly xlsx?: boolean;
}

/** Has another thread call `writeReport`. Undefined leaves the topic to this one. */
export type WriteElsewhere = (topic: ResultTopic, folder: string) => Promise<void> | undefined;

const TOPICS = Object.keys(REPORTS).filter(isResultTopic);
const FIXML_FILES = Object.keys(POSITION_REPORTS).map((topic) => `${topic}.xml`);
const WORKBOOK = 'reports.xlsx';

/** Writes every report, or none, and returns their paths. It holds one topic's results at a time. */
export async function writeReports(
  directory: string,
  standing: StandingResults,
  options: ReportOptions = {},
  elsewhere?: WriteElsewhere,
): Promise<string[]> {
  const isFixml = options.format === 'fixml';
  const paths = await staged(directory, async (folder) => {
    const workbook = options.xlsx ? await openWorkbook(join(folder, WORKBOOK)) : undefined;
    try {
      if (workbook) await feed(await standing('notice-status'), [workbook.report('Summary', SUMMARY)]);
      // A workbook takes its sheets in turn.
      const delegated = TOPICS.map((topic) => (workbook ? undefined : elsewhere?.(topic, folder)));
      const writeRest = async (): Promise<void> => {
        for (const topic of TOPICS.filter((_, at) => !delegated[at]))
          await writeReport(folder, topic, await standing(topic), options, workbook);
      };
      const writing = [...delegated.filter((each) => each !== undefined), writeRest()];
      // After a failure the folder is removed, and by then nothing may be writing to it.
      await Promise.allSettled(writing);
      await Promise.all(writing);
      await workbook?.finish();
    } finally {
      await workbook?.release();
    }
    return [
      ...TOPICS.map((topic) => `${topic}.csv`),
      ...(isFixml ? FIXML_FILES : []),
      ...(workbook ? [WORKBOOK] : []),
    ];
  });
  // A workbook or FIXML from an earlier run would show other amounts than the reports beside it.
  if (!options.xlsx) await rm(join(directory, WORKBOOK), { force: true });
  for (const name of isFixml ? [] : FIXML_FILES) await removeIfOurs(join(directory, name));
  return paths;
}

export async function openWorkbook(path: string): Promise<WorkbookWriter> {
  const { WorkbookWriter } = await import('./xlsx/workbook-writer.ts');
  return new WorkbookWriter(path);
}

/** One topic's files, straight into a folder. */
export async function writeReport<T extends ResultTopic>(
  folder: string,
  topic: T,
  results: Iterable<StandingResult<T>>,
  { format }: Pick<ReportOptions, 'format'>,
  workbook?: WorkbookWriter,
): Promise<void> {
  const lines = new CsvLines<T>(REPORTS[topic]);
  const file = await open(join(folder, `${topic}.csv`), 'w');
  let xmlFile: FileHandle | undefined;
  try {
    const writers = [await csvWriter<StandingResult<T>>(file, REPORTS[topic], (rows) => lines.encode(rows))];
    if (workbook) writers.push(workbook.report(topic, REPORTS[topic]));
    const reportsOf = POSITION_REPORTS[topic];
    if (format === 'fixml' && reportsOf) {
      xmlFile = await open(join(folder, `${topic}.xml`), 'w');
      writers.push(await fixmlWriter(xmlFile, reportsOf));
    }
    await feed(results, writers);
  } finally {
    await Promise.all([file.close(), xmlFile?.close()]);
  }
}

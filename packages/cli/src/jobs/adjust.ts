import { basename } from 'node:path';
import { FIRST_SETTINGS, type DayClose, type InputFact, type ResultTopic } from '@exdate/book';
import { REPORT_FORMATS, writeReports, type ReportFormat } from '@exdate/files';
import { publishedView, readRejects, withAllBreaks, type View } from '@exdate/history';
import { journalDirectly } from '@exdate/intake';
import { InputReader, Refused, type Files, type Inputs } from '@exdate/operations';
import { addDays, memoized, type Day, type Venue } from '@exdate/rules';
import type { Deployment } from '@exdate/runtime';
import { breaksIn, openOf, type Break } from './breaks.ts';
import { withDeployment } from './connect.ts';
import { inScratchFolder, installLog, syncLog } from './output-folder.ts';
import { PartitionRounds } from './steps/partition-rounds.ts';
import type { OnCount } from './steps/step.ts';
import { StepThreads } from './steps/step-threads.ts';
import { summarise, type NoticeSummary } from './summary.ts';

export interface AdjustOptions extends Inputs {
  readonly notice: Files;
  readonly positions: Files;
  /** Needed for equalisation and for futures, and so not for options at OCC or NSE. */
  readonly prices?: Files;
  /** The folder for the reports and the log. */
  readonly out: string;
  /** The last day to close. By default the latest date among the cum days, the positions and the prices. */
  readonly through?: string;
  /** The correction window, in business days. */
  readonly window?: number;
  /** A warning holds what it puts in doubt. */
  readonly strict?: boolean;
  /** A series is adjusted only if it has as many longs as shorts. */
  readonly balanced?: boolean;
  /** `changes` where the positions are only those that changed, so that an old statement is not stale. */
  readonly feed?: 'whole' | 'changes';
  /** `fixml` also writes positions, adjustments and payments as FIXML position reports. */
  readonly format?: ReportFormat;
  readonly xlsx?: boolean;
  readonly onProgress?: (doing: string) => void;
}

export interface Adjusted {
  /** False when a stop is open, or an input was rejected. The reports are written all the same. */
  readonly complete: boolean;
  readonly notices: readonly NoticeSummary[];
  readonly rejected: readonly string[];
  /** Open stops first, then open warnings. */
  readonly breaks: readonly Break[];
  readonly reports: readonly string[];
}

/** With fewer facts than this, starting threads takes longer than they save. */
const FACTS_WORTH_THREADS = 20_000;

/** The summary needs these, so this thread reads them, once. Only its view has the breaks of the whole book. */
const SUMMARISED: readonly ResultTopic[] = ['series-adjustments', 'notice-status', 'breaks'];

/** The main job on files: the same checks and adjuster as on Kafka, on an embedded log that stays in `out`. */
export function adjust(options: AdjustOptions): Promise<Adjusted> {
  const { out, format = 'csv', onWarning } = options;
  if (!REPORT_FORMATS.includes(format))
    return Promise.reject(new Refused(`The format "${format}" is not one of ${REPORT_FORMATS.join(', ')}.`));
  return inScratchFolder(out, async (scratch) => {
    const adjusted = await withDeployment({ data: scratch }, 'scratch', (deployment) =>
      adjustOn(deployment, scratch, options),
    );
    await syncLog(scratch);
    const aside = await installLog(scratch, out);
    if (aside !== undefined) onWarning?.(`The log that was in ${out} is now in ${aside}`);
    return adjusted;
  });
}

async function adjustOn(deployment: Deployment, scratch: string, options: AdjustOptions): Promise<Adjusted> {
  const { onProgress } = options;
  const rounds = new PartitionRounds(deployment, onProgress);
  let threads: StepThreads | undefined;
  let rows = 0;
  async function* counted(): AsyncIterable<readonly InputFact[]> {
    for await (const facts of factsAndDayCloses(options)) {
      rows += facts.length;
      if (rows >= FACTS_WORTH_THREADS) threads ??= StepThreads.start(scratch);
      if (threads) rounds.beginEarly(threads);
      if (facts[0]?.type === 'position') onProgress?.(`Journalling: ${rows.toLocaleString('en')} facts`);
      yield facts;
    }
  }
  try {
    await journalDirectly(deployment, counted());
    await rounds.finish(threads);
    return await report(deployment, scratch, threads, options);
  } finally {
    await threads?.close();
  }
}

async function report(
  deployment: Deployment,
  scratch: string,
  threads: StepThreads | undefined,
  { out, xlsx, format = 'csv', onProgress }: AdjustOptions,
): Promise<Adjusted> {
  const whole = withAllBreaks(publishedView(deployment), deployment, ['--data', out]);
  const readOnce = memoized((topic: ResultTopic) => whole(topic));
  const view = ((topic) => (SUMMARISED.includes(topic) ? readOnce(topic) : whole(topic))) as View;
  let rows = 0;
  const countRows: OnCount = (_, by) =>
    onProgress?.(`Writing the reports: ${(rows += by).toLocaleString('en')} rows`);

  const writing = writeReports(
    out,
    (topic) => (onProgress?.(`Writing ${topic}.csv`), view(topic)),
    { xlsx, format },
    (topic, folder) =>
      SUMMARISED.includes(topic)
        ? undefined
        : threads?.run({ type: 'report', topic, folder, format }, countRows),
  );
  const work = [writing, summarise(view), breaksIn(view), syncLog(scratch)] as const;
  // None of it may outlast the log, or its folder.
  await Promise.allSettled(work);
  const [reports, notices, breaks] = await Promise.all(work);
  const rejected: string[] = [];
  for await (const { reason } of readRejects(deployment)) rejected.push(reason);
  return {
    complete:
      rejected.length + openOf(breaks, 'stop').length === 0 &&
      notices.every(({ status }) => status !== 'waiting'),
    notices,
    rejected,
    breaks,
    reports,
  };
}

async function* factsAndDayCloses(options: AdjustOptions): AsyncIterable<readonly InputFact[]> {
  const { window = FIRST_SETTINGS.window, strict, balanced, feed, onProgress } = options;
  yield [
    {
      type: 'settings',
      window,
      secondApprover: null,
      edition: null,
      strict,
      balanced,
      changesOnly: feed && feed === 'changes',
    },
  ];

  const reader = new InputReader(options, undefined, {
    order: 'by-series',
    onLine: (file, line) => onProgress?.(`Reading ${basename(file)}: line ${line.toLocaleString('en')}`),
  });
  const venues = new Set<Venue>();
  let latest = '';
  for await (const facts of reader.checkedFacts()) {
    for (const fact of facts) {
      const dated = datedOn(fact, reader);
      if (dated) venues.add(dated.venue);
      if (dated && dated.day > latest) latest = dated.day;
    }
    yield facts;
  }
  yield dayCloses(reader, [...venues].sort(), options.through ?? latest);
}

function datedOn(fact: InputFact, { reference }: InputReader): { venue: Venue; day: Day } | undefined {
  if (fact.type === 'position') return { venue: fact.series.venue, day: fact.asOf };
  if (fact.type === 'complete-file') return { venue: fact.venue, day: fact.date };
  if (fact.type === 'price') return { venue: fact.series.venue, day: fact.date };
  return fact.type === 'notice'
    ? { venue: fact.notice.venue, day: reference.cumDayOf(fact.notice) }
    : undefined;
}

function dayCloses(
  { firstCumDay, reference }: InputReader,
  venues: readonly Venue[],
  through: Day,
): DayClose[] {
  const days: DayClose[] = [];
  for (let date = firstCumDay ?? through; date <= through; date = addDays(date, 1)) {
    for (const venue of venues)
      if (reference.calendarOf(venue).isBusinessDay(date)) days.push({ type: 'day-close', venue, date });
  }
  return days;
}

import { AdjusterTask } from '@exdate/adjuster';
import type { ResultTopic } from '@exdate/book';
import { writeReport, type ReportFormat } from '@exdate/files';
import { publishedView } from '@exdate/history';
import { SILENT, type Deployment, type Monitor } from '@exdate/runtime';

/** A part of `exdate adjust` that needs nothing but the log, so that any thread can do it. */
export type Step =
  | {
      readonly type: 'adjust';
      readonly partition: number;
      /** Shared between the threads. Until it holds 1, the step waits for more facts. */
      readonly isJournalWhole: Int32Array;
    }
  | {
      readonly type: 'report';
      readonly topic: ResultTopic;
      readonly folder: string;
      readonly format: ReportFormat;
    };

/** Told of the facts that a step has committed, of their results, and of the rows that it has written. */
export type OnCount = (counter: Parameters<Monitor['count']>[0] | 'rows_total', by: number) => void;

const ROWS_IN_COUNT = 10_000;
const WAIT_MS = 100;

export async function runStep(deployment: Deployment, step: Step, onCount?: OnCount): Promise<void> {
  if (step.type === 'report') {
    const results = await publishedView(deployment)(step.topic);
    return writeReport(step.folder, step.topic, counted(results, onCount), step);
  }

  // The partition's book is let go at the end, so no thread holds more than one.
  const task = await AdjusterTask.start(deployment, step.partition, {
    monitor: { ...SILENT, count: (counter, _, by = 1) => onCount?.(counter, by) },
  });
  try {
    for (let isDone = false; !isDone;) {
      const isWhole = Atomics.load(step.isJournalWhole, 0) === 1;
      isDone = !(await task.step(isWhole ? 0 : WAIT_MS)) && isWhole;
    }
  } finally {
    await task.close();
  }
}

function* counted<Row>(rows: Iterable<Row>, onCount?: OnCount): Iterable<Row> {
  let count = 0;
  for (const row of rows) {
    yield row;
    if (++count % ROWS_IN_COUNT === 0) onCount?.('rows_total', ROWS_IN_COUNT);
  }
}

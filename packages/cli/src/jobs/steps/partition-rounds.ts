import type { Deployment } from '@exdate/runtime';
import { runStep, type OnCount, type Step } from './step.ts';
import type { StepThreads } from './step-threads.ts';

/** Runs the adjuster over the whole journal, one partition at a time in each thread. */
export class PartitionRounds {
  private readonly isJournalWhole = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));
  private facts = 0;
  private results = 0;
  private journalled: number | undefined;
  private firstRound: Promise<void> | undefined;

  constructor(
    private readonly deployment: Deployment,
    private readonly onProgress?: (doing: string) => void,
  ) {}

  /** The threads take what has been committed while the rest is still being read. */
  beginEarly(threads: StepThreads): void {
    if (this.firstRound) return;
    this.firstRound = this.round(this.deployment.partitions, threads);
    // `finish` meets the failure, unless a file is refused first.
    this.firstRound.catch(() => undefined);
  }

  /** Call it once every fact is journalled. A rename hands positions to another partition, for a further round. */
  async finish(threads: StepThreads | undefined): Promise<void> {
    const { deployment } = this;
    Atomics.store(this.isJournalWhole, 0, 1);
    this.journalled = (await deployment.ends('journal')).reduce((sum, end) => sum + end);
    await this.firstRound;
    for (;;) {
      const done = await deployment.progress('adjuster', 'journal');
      const ends = await deployment.ends('journal');
      const behind = deployment.partitions.filter((at) => (done[at] ?? 0) < (ends[at] ?? 0));
      if (behind.length === 0) return;
      await this.round(behind, threads);
    }
  }

  private async round(partitions: readonly number[], threads: StepThreads | undefined): Promise<void> {
    const { deployment, isJournalWhole, count } = this;
    const steps = partitions.map((partition): Step => ({ type: 'adjust', partition, isJournalWhole }));
    if (threads) await Promise.all(steps.map((step) => threads.run(step, count)));
    else for (const step of steps) await runStep(deployment, step, count);
  }

  private readonly count: OnCount = (counter, by) => {
    if (counter === 'facts_total') this.facts += by;
    if (counter === 'results_total') this.results += by;
    if (this.journalled === undefined) return;
    const [facts, all, results] = [this.facts, Math.max(this.journalled, this.facts), this.results].map(
      (total) => total.toLocaleString('en'),
    );
    this.onProgress?.(`Adjusting: ${facts} of ${all} facts, ${results} results`);
  };
}

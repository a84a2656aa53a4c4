import type { Output } from '@exdate/book';
import type { Replay, SealOutput, Sink } from '@exdate/history';
import type { Page, Writer } from '@exdate/log';
import type { LogEdition, Topic } from '@exdate/messages';
import { mendGroupOffsets, SILENT, Tail, type Deployment, type Monitor, type Task } from '@exdate/runtime';
import { CheckpointSchedule, type CheckpointOptions } from './checkpoint-schedule.ts';
import { restore, type Restored } from './restore.ts';

export interface AdjusterOptions {
  readonly monitor?: Monitor;
  /** Aborting it gives up a restore that is under way. */
  readonly signal?: AbortSignal;
  /** The most facts in one transaction. */
  readonly batchSize?: number;
  readonly editions?: readonly LogEdition[];
  /** Without these it writes none, and still begins from those in the log. */
  readonly checkpoints?: CheckpointOptions;
}

const BATCH_SIZE = 50_000;
const SEVERITIES = ['stop', 'warning'] as const;

/** Publishes what one journal partition implies. A fact's results commit with its progress, or not at all. */
export class AdjusterTask implements Task, Sink {
  /** True from a batch's first fact to its commit. */
  isWorking = false;
  private readonly monitor: Monitor;
  private readonly replay: Replay;
  private readonly tail: Tail;
  private readonly checkpoints: CheckpointSchedule;
  private offset: number;
  /** What is left of a page that a transaction ended in. */
  private rest: Page | undefined;
  private published = new Map<Topic, number>();
  private notable: (Output | SealOutput)[] = [];

  private constructor(
    private readonly deployment: Deployment,
    private readonly partition: number,
    private readonly writer: Writer,
    restored: Restored,
    private readonly options: AdjusterOptions,
  ) {
    this.monitor = options.monitor ?? SILENT;
    ({ replay: this.replay, offset: this.offset } = restored);
    this.checkpoints = new CheckpointSchedule(
      deployment,
      partition,
      restored,
      this.monitor,
      options.checkpoints,
    );
    this.tail = new Tail(deployment.log, [deployment.cursor('journal', partition, this.offset)]);
    const details = {
      service: 'adjuster',
      partition,
      facts: this.replay.book.facts,
      fromCheckpoint: restored.from !== undefined,
    };
    this.monitor.log('info', 'State restored', details);
    this.reportWaiting();
    this.reportBreaks();
  }

  static async start(
    deployment: Deployment,
    partition: number,
    options: AdjusterOptions = {},
  ): Promise<AdjusterTask> {
    // The last owner is fenced first, or it could still commit while the state is being restored.
    const writer = await deployment.log.claim(`${deployment.group('adjuster')}.${partition}`);
    try {
      const { monitor = SILENT, editions, signal } = options;
      const place = { ...deployment.replayOptions(partition), editions };
      const restored = await restore(deployment, place, monitor, signal);
      const progress = [deployment.cursor('journal', partition, restored.offset)];
      await mendGroupOffsets(deployment, 'adjuster', writer, progress, monitor);
      return new AdjusterTask(deployment, partition, writer, restored, options);
    } catch (error) {
      await writer.close();
      throw error;
    }
  }

  async step(waitMs: number): Promise<boolean> {
    const page = await this.nextPage(waitMs);
    const hasWork = page.next > this.offset;
    const { checkpoints } = this;
    if (checkpoints.isDue && (page.records.length > 0 || (!hasWork && checkpoints.isQuiet)))
      await checkpoints.write();
    if (!hasWork) return false;

    this.isWorking = true;
    const first = this.replay.book.facts;
    const last = first + (this.options.batchSize ?? BATCH_SIZE);
    await this.take(page, last);
    while (!this.rest && this.tail.isBehind && !checkpoints.isDue)
      await this.take(await this.nextPage(0), last);
    const cursors = [this.deployment.cursor('journal', this.partition, this.offset)];
    await this.writer.commit({ group: this.deployment.group('adjuster'), cursors });
    this.isWorking = false;
    this.report(this.replay.book.facts - first);
    return true;
  }

  async close(): Promise<void> {
    await this.writer.close();
    // After a failed batch the state is ahead of what was committed.
    if (!this.isWorking && this.checkpoints.isDue) await this.checkpoints.write();
    this.isWorking = false;
    this.monitor.gauge('waiting_notices', { partition: String(this.partition) }, undefined);
    for (const severity of SEVERITIES)
      this.monitor.gauge('open_breaks', { partition: String(this.partition), severity }, undefined);
  }

  record(
    topic: Topic,
    partition: number,
    key: string | Buffer,
    value: Buffer | null,
    output: Output | SealOutput,
  ): void {
    this.writer.append(this.deployment.name(topic), partition, key, value);
    this.published.set(topic, (this.published.get(topic) ?? 0) + 1);
    this.checkpoints.work += 1;
    if (topic === 'rejects' || topic === 'seals') this.notable.push(output);
  }

  pause(): Promise<void> | undefined {
    return this.writer.full ? this.writer.flush() : undefined;
  }

  private async nextPage(waitMs: number): Promise<Page> {
    const page = this.rest ?? (await this.tail.next(waitMs))[0] ?? { records: [], next: this.offset };
    this.rest = undefined;
    return this.deployment.prepare('journal', this.partition, page);
  }

  /** A transaction ends early at a seal that deserves a checkpoint, since one can be taken only there. */
  private async take({ records, next }: Page, last: number): Promise<void> {
    for (const [at, { offset, value }] of records.entries()) {
      if (this.replay.book.facts >= last || this.checkpoints.isDue) {
        this.rest = { records: records.slice(at), next };
        return;
      }
      const paused = this.replay.apply(value, this, offset);
      if (paused) await paused;
      this.offset = offset + 1;
      this.checkpoints.work += 1;
    }
    this.offset = next;
  }

  /** Only after the commit, so that nothing is counted twice. */
  private report(facts: number): void {
    const { monitor } = this;
    const service = 'adjuster';
    monitor.count('facts_total', { service }, facts);
    for (const [topic, count] of this.published) monitor.count('results_total', { topic }, count);
    const rejects = this.notable.filter((output) => output.topic === 'rejects');
    for (const { code } of rejects) monitor.count('rejects_total', { service, code });
    if (rejects[0])
      monitor.log('warn', 'Facts rejected', { service, count: rejects.length, first: rejects[0].reason });
    for (const output of this.notable)
      if (output.topic === 'seals') monitor.log('info', 'Day sealed', { service, ...output.seal });
    if (this.published.has('notice-status')) this.reportWaiting();
    if (this.published.has('breaks')) this.reportBreaks();
    this.published = new Map();
    this.notable = [];
  }

  private reportBreaks(): void {
    const open = this.replay.book.breaks.filter(({ status }) => status === 'open');
    for (const severity of SEVERITIES)
      this.monitor.gauge(
        'open_breaks',
        { partition: String(this.partition), severity },
        open.filter((each) => each.severity === severity).length,
      );
  }

  private reportWaiting(): void {
    const waiting = this.replay.book.statuses.filter(({ status }) => status === 'waiting');
    this.monitor.gauge('waiting_notices', { partition: String(this.partition) }, waiting.length);
  }
}

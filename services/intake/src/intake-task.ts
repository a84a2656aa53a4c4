import { contractOf, partitionOf, type InputFact } from '@exdate/book';
import type { Cursor, LogRecord, Page, Writer } from '@exdate/log';
import {
  COMMON_INPUTS,
  CONTRACT_INPUTS,
  decodeInput,
  encodeFact,
  encodeReject,
  keyOfFact,
  type InputName,
  type Refused,
} from '@exdate/messages';
import { SILENT, Tail, type Deployment, type Monitor, type Task } from '@exdate/runtime';
import { Barrier } from './barrier.ts';

export interface IntakeOptions {
  readonly monitor?: Monitor;
  /** A transaction takes no further page once it holds this many inputs. */
  readonly batchSize?: number;
}

const BATCH_SIZE = 50_000;
/** How often a held day-close looks at the other intakes' progress. */
const BARRIER_POLL_MS = 20;

/**
 * Journals or rejects the inputs of one partition number. Task 0 also takes the single-partition topics,
 * so the facts that go to every journal partition are in the same order in each.
 */
export class IntakeTask implements Task {
  private readonly monitor: Monitor;
  private readonly barrier: Barrier;
  private readonly tail: Tail;
  /** Where each input has been taken to. Day-closes are read further, into the barrier. */
  private readonly next: Map<InputName, number>;
  private readonly moved = new Set<InputName>();
  private closesReadTo: number;
  private journalled = 0;
  private refused: { readonly code: string; readonly reason: string; readonly source: string }[] = [];

  private constructor(
    private readonly deployment: Deployment,
    private readonly partition: number,
    private readonly writer: Writer,
    progress: ReadonlyMap<InputName, number>,
    private readonly options: IntakeOptions,
  ) {
    this.monitor = options.monitor ?? SILENT;
    this.barrier = new Barrier(deployment, this.monitor);
    this.next = new Map(progress);
    this.closesReadTo = progress.get('day-closes') ?? 0;
    this.tail = new Tail(
      deployment.log,
      [...progress.keys()].map((name) => this.cursor(name)),
    );
  }

  static async start(
    deployment: Deployment,
    partition: number,
    options: IntakeOptions = {},
  ): Promise<IntakeTask> {
    const writer = await deployment.log.claim(`${deployment.group('intake')}.${partition}`);
    try {
      const inputs = partition === 0 ? [...COMMON_INPUTS, ...CONTRACT_INPUTS] : CONTRACT_INPUTS;
      const progressOf = async (name: InputName): Promise<[InputName, number]> => [
        name,
        (await deployment.progress('intake', `in.${name}`))[partition] ?? 0,
      ];
      return new IntakeTask(
        deployment,
        partition,
        writer,
        new Map(await Promise.all(inputs.map(progressOf))),
        options,
      );
    } catch (error) {
      await writer.close();
      throw error;
    }
  }

  async step(waitMs: number): Promise<boolean> {
    const { batchSize = BATCH_SIZE } = this.options;
    await this.takePages(this.barrier.isHolding ? Math.min(waitMs, BARRIER_POLL_MS) : waitMs);
    while (this.tail.isBehind && this.journalled + this.refused.length < batchSize) await this.takePages(0);
    for (const closes of await this.barrier.release()) await this.take('day-closes', closes);
    if (this.moved.size === 0) return false;

    await this.writer.commit({
      group: this.deployment.group('intake'),
      cursors: [...this.moved].map((name) => this.cursor(name)),
    });
    this.report();
    return true;
  }

  close(): Promise<void> {
    return this.writer.close();
  }

  private async takePages(waitMs: number): Promise<void> {
    const pages = await this.tail.next(waitMs);
    for (const [at, name] of [...this.next.keys()].entries()) {
      const page = pages[at];
      if (!page) continue;
      if (name === 'corporate-actions' && page.records.length > 0) await this.catchUpOnSettings();
      if (name !== 'day-closes') await this.take(name, page);
      else if (page.next > this.closesReadTo) {
        this.closesReadTo = page.next;
        await this.barrier.hold(page);
      }
    }
  }

  /** A notice must not slip in ahead of a second-approver setting that was sent before it. */
  private async catchUpOnSettings(): Promise<void> {
    for await (const page of this.deployment.read('in.settings', 0, { from: this.next.get('settings') }))
      await this.take('settings', page);
  }

  private async take(name: InputName, { records, next }: Page): Promise<void> {
    const from = this.next.get(name) ?? 0;
    if (next <= from) return;
    const { schemas } = this.deployment;
    await schemas.prepare(`in.${name}`, records);
    for (const record of records) {
      if (record.offset < from) continue;
      const input =
        record.unreadable === undefined
          ? decodeInput(schemas, name, record.value)
          : unreadableBatch(record.unreadable);
      if (input.type === 'refused') this.reject(name, record, input);
      else this.journal(input);
      if (this.writer.full) await this.writer.flush();
    }
    this.next.set(name, next);
    this.moved.add(name);
  }

  private journal(fact: InputFact): void {
    const { deployment, writer } = this;
    const [topic, key, value] = [
      deployment.name('journal'),
      keyOfFact(fact),
      encodeFact(deployment.schemas, fact),
    ];
    const about = contractOf(fact);
    if (about)
      writer.append(
        topic,
        partitionOf(about.venue, about.contract, deployment.layout.partitions),
        key,
        value,
      );
    else for (const partition of deployment.partitions) writer.append(topic, partition, key, value);
    this.journalled += 1;
  }

  private reject(name: InputName, { offset, value: original }: LogRecord, { code, reason }: Refused): void {
    const { deployment, partition } = this;
    const source = { source_topic: `in.${name}`, source_partition: partition, source_offset: offset };
    const { key, value } = encodeReject(deployment.schemas, {
      stage: 'intake',
      code,
      reason,
      ...source,
      original,
    });
    this.writer.append(deployment.name('rejects'), partition, key, value);
    this.refused.push({ code, reason, source: key });
  }

  /** Only after the commit, so that nothing is counted twice. */
  private report(): void {
    const { monitor, refused } = this;
    monitor.count('facts_total', { service: 'intake' }, this.journalled);
    for (const { code } of refused) monitor.count('rejects_total', { service: 'intake', code });
    if (refused.length > 0)
      monitor.log('warn', 'Inputs rejected', { service: 'intake', count: refused.length, first: refused[0] });
    this.moved.clear();
    this.journalled = 0;
    this.refused = [];
  }

  private cursor(name: InputName): Cursor {
    return this.deployment.cursor(`in.${name}`, this.partition, this.next.get(name) ?? 0);
  }
}

function unreadableBatch(reason: string): Refused {
  return { type: 'refused', code: 'unreadable', reason };
}

import { setTimeout } from 'node:timers/promises';
import type { InputFact } from '@exdate/book';
import { HistoryLost, type Cursor, type LogRecord, type Page, type Writer } from '@exdate/log';
import {
  COMMON_INPUTS,
  CONTRACT_INPUTS,
  decodeInput,
  fitsJournal,
  keyOfReject,
  rejectOf,
  type InputName,
  type RefusedInput,
  type Topic,
} from '@exdate/messages';
import {
  backlog,
  inputGaps,
  journalledReference,
  type LogReference,
  mendGroupOffsets,
  NEWEST,
  refuseFaults,
  replacementFindings,
  SILENT,
  Tail,
  type Deployment,
  type Monitor,
  type Task,
} from '@exdate/runtime';
import { Barrier, CLOSING, WAITS_FOR, type Backlog } from './barrier.ts';
import { journalAppender, type JournalAppender } from './journal-appender.ts';
import { withHeaderCause } from './schema-headers.ts';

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
  private readonly barriers = new Map<InputName, Barrier>();
  private readonly tail: Tail;
  private readonly append: JournalAppender;
  /** Where each input has been taken to. One with a barrier is read further, into that. */
  private readonly next: Map<InputName, number>;
  private readonly moved = new Set<InputName>();
  private journalled = 0;
  private refused: { readonly code: string; readonly reason: string; readonly source: string }[] = [];

  private constructor(
    private readonly deployment: Deployment,
    private readonly partition: number,
    private readonly writer: Writer,
    progress: ReadonlyMap<InputName, number>,
    private reference: LogReference,
    private readonly options: IntakeOptions,
  ) {
    this.append = journalAppender(deployment, writer);
    this.monitor = options.monitor ?? SILENT;
    this.next = new Map(progress);
    for (const name of progress.keys()) {
      // Until the upgrade, a row must not overtake it and lose the columns that only the upgrade lets it have.
      const waitsFor =
        WAITS_FOR[name] ?? (this.mayBeUpgraded && name !== 'settings' ? ['settings'] : undefined);
      if (waitsFor) this.barriers.set(name, this.barrierFor(name, waitsFor));
    }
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
      await refuseGaps(deployment, partition, inputs);
      const progress = new Map(await Promise.all(inputs.map(progressOf)));
      const cursors = [...progress].map(([name, offset]) =>
        deployment.cursor(`in.${name}`, partition, offset),
      );
      await mendGroupOffsets(deployment, 'intake', writer, cursors, options.monitor ?? SILENT);
      return new IntakeTask(
        deployment,
        partition,
        writer,
        progress,
        await journalledReference(deployment, partition === 0 ? 'written' : 'stable'),
        options,
      );
    } catch (error) {
      await writer.close();
      throw error;
    }
  }

  async step(waitMs: number): Promise<boolean> {
    const { batchSize = BATCH_SIZE } = this.options;
    const isHolding = [...this.barriers.values()].some((barrier) => barrier.isHolding);
    if (this.holdsRows && this.partition > 0) await this.waitWithRows(Math.min(waitMs, BARRIER_POLL_MS));
    else await this.takePages(isHolding ? Math.min(waitMs, BARRIER_POLL_MS) : waitMs);
    while (this.tail.isBehind && !this.holdsRows && this.journalled + this.refused.length < batchSize)
      await this.takePages(0);
    for (const name of CLOSING) await this.takeReleased(name);
    if (this.moved.size === 0) return false;

    await this.requireSameTopics();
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

  /** A fetch names its topic, so a new topic of that name would be read from the old one's offset. */
  private async requireSameTopics(): Promise<void> {
    const { deployment, moved } = this;
    const inputs = CLOSING.some((name) => moved.has(name)) ? [...this.next.keys()] : [...moved];
    const replaced = await deployment.replaced([
      'journal',
      'progress',
      ...inputs.map((name): Topic => `in.${name}`),
    ]);
    if (replaced.length === 0) return;
    refuseFaults(
      replacementFindings(
        deployment.prefix,
        replaced.filter((topic) => !topic.startsWith('in.')),
      ),
    );
    refuseFaults(await inputGaps(deployment, inputs));
  }

  private get mayBeUpgraded(): boolean {
    return this.reference.edition.rulebook.edition < NEWEST;
  }

  private get holdsRows(): boolean {
    return CONTRACT_INPUTS.some((name) => this.barriers.get(name)?.isHolding);
  }

  /** No further page is read meanwhile, since a whole book may be behind these. */
  private async waitWithRows(waitMs: number): Promise<void> {
    if (waitMs > 0) await setTimeout(waitMs);
    for (const name of CONTRACT_INPUTS) await this.takeReleased(name);
  }

  private async takePages(waitMs: number): Promise<void> {
    const pages = await this.tail.next(waitMs).catch(async (error: unknown) => {
      if (error instanceof HistoryLost)
        await refuseGaps(this.deployment, this.partition, [...this.next.keys()]);
      throw error;
    });
    for (const [at, name] of [...this.next.keys()].entries()) {
      const [page, barrier] = [pages[at], this.barriers.get(name)];
      if (page) await (barrier ? barrier.hold(page) : this.take(name, page));
      if (!CLOSING.includes(name)) await this.takeReleased(name);
    }
  }

  private async takeReleased(name: InputName): Promise<void> {
    const pages = (await this.barriers.get(name)?.release()) ?? [];
    // Only the first task journals an upgrade. The others learn of it here.
    if (this.partition > 0 && this.mayBeUpgraded && pages.some(({ records }) => records.length > 0))
      this.reference = await journalledReference(this.deployment);
    for (const page of pages) await this.take(name, page);
  }

  private barrierFor(name: InputName, waitsFor: readonly InputName[]): Barrier {
    const { deployment, monitor, next } = this;
    const untaken: Backlog = (marks) => {
      const lags = waitsFor.map((each): [Topic, number] => [
        `in.${each}`,
        (marks.get(`in.${each}`)?.[0] ?? 0) - (next.get(each) ?? 0),
      ]);
      return new Map(lags.filter(([, lag]) => lag > 0));
    };
    const waitsForAll = CLOSING.includes(name) || this.partition > 0;
    const message =
      name === 'day-closes'
        ? 'A day-close waits for its data'
        : `An input on in.${name} waits for what was sent before it`;
    return new Barrier(
      deployment,
      waitsFor,
      next.get(name) ?? 0,
      waitsForAll ? (marks) => backlog(deployment, 'intake', marks) : untaken,
      (behind) => monitor.log('info', message, { behind }),
    );
  }

  private async take(name: InputName, { records, next }: Page): Promise<void> {
    const from = this.next.get(name) ?? 0;
    if (next <= from) return;
    const { schemas } = this.deployment;
    await schemas.prepare(`in.${name}`, records);
    const context = this.reference.contextFor(name);
    const lacking = this.reference.lacks(name) ? needsUpgrade(`in.${name}`, this.reference) : undefined;
    for (const record of records) {
      if (record.offset < from) continue;
      const input =
        record.unreadable === undefined
          ? (lacking ?? decodeInput(schemas, name, record.value, context))
          : unreadableBatch(record.unreadable);
      if (input.type === 'refused') this.reject(name, record, withHeaderCause(record, input));
      else if (this.reference.lackedVenueOf(input))
        this.reject(name, record, needsUpgrade('this venue', this.reference));
      else if (this.needsLaterSetting(input))
        this.reject(name, record, needsUpgrade('this setting', this.reference));
      else this.journal(input);
      if (this.writer.full) await this.writer.flush();
    }
    this.next.set(name, next);
    this.moved.add(name);
  }

  private needsLaterSetting(fact: InputFact): boolean {
    const { format, rulebook } = this.reference.edition;
    return (
      fact.type === 'settings' &&
      (fact.edition ?? 0) <= rulebook.edition &&
      !fitsJournal(fact, format.schemaOf('journal'))
    );
  }

  private journal(fact: InputFact): void {
    this.append(fact, this.reference);
    this.journalled += 1;
  }

  private reject(
    name: InputName,
    { offset, value: original }: LogRecord,
    { code, figures, reason }: RefusedInput,
  ): void {
    const { deployment, partition } = this;
    const source = { source_topic: `in.${name}`, source_partition: partition, source_offset: offset };
    const reject = rejectOf({ stage: 'intake', code, figures, reason, ...source, original });
    const key = keyOfReject(reject);
    this.writer.append(
      deployment.name('rejects'),
      partition,
      key,
      deployment.schemas.encode('rejects', reject),
    );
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

async function refuseGaps(
  deployment: Deployment,
  partition: number,
  inputs: readonly InputName[],
): Promise<void> {
  refuseFaults((await inputGaps(deployment, inputs)).filter((gap) => gap.partition === partition));
}

function unreadableBatch(reason: string): RefusedInput {
  return { type: 'refused', code: 'unreadable', figures: {}, reason };
}

function needsUpgrade(what: string, { edition }: LogReference): RefusedInput {
  const figures = { edition: String(edition.rulebook.edition), needed: String(NEWEST) };
  const reason = `The log is on edition ${figures.edition}, and ${what} needs edition ${figures.needed}. Run "exdate upgrade", and send it again`;
  return { type: 'refused', code: 'needs-edition', figures, reason };
}

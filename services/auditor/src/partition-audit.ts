import { setTimeout } from 'node:timers/promises';
import type { Fact, Output } from '@exdate/book';
import { ControlTotals, Replay, type Finding, type SealOutput, type Sink } from '@exdate/history';
import { COMPACTED, Unreadable, type Topic } from '@exdate/messages';
import { editionNumbered, type Deployment } from '@exdate/runtime';
import { ByKey } from './by-key.ts';
import type { Comparison } from './comparison.ts';
import { AUDITED, Extent, partitionOn } from './extent.ts';
import { Handovers } from './handovers.ts';
import { InOrder } from './in-order.ts';
import type { PartitionReport } from './report.ts';

export interface Patience {
  readonly signal?: AbortSignal;
  /** How long a commit is given to show in the adjuster's progress, before a record beyond it is a finding. */
  readonly settleMs?: number;
}

const ROUNDS = 5;

/** Replays one journal partition, a stretch at a time, beside what was published from it. */
export class PartitionAudit implements Sink {
  private readonly replay: Replay;
  private readonly comparisons = new Map<Topic, Comparison>();
  private readonly totals = new ControlTotals();
  private readonly handovers: Handovers;
  /** Once there is one, the topic's records are out of step, and nothing later can be compared. */
  private finding: Finding | undefined;
  private results = 0;
  private offset = 0;
  private needsCheck = false;

  constructor(
    private readonly deployment: Deployment,
    private readonly partition: number,
    private readonly options: Patience,
  ) {
    this.replay = new Replay(deployment.schemas, deployment.replayOptions(partition));
    this.handovers = new Handovers(deployment.layout.partitions);
    for (const topic of AUDITED) {
      const Kind = COMPACTED.some((each) => each === topic) ? ByKey : InOrder;
      this.comparisons.set(topic, new Kind(deployment, topic, partitionOn(deployment, topic, partition)));
    }
    this.adopt(deployment.layout.first_edition);
  }

  /** Carries on from where the last call ended, up to this extent or a later one. */
  async audit(first: Extent): Promise<PartitionReport> {
    const { partition, replay } = this;
    const before = { seal: replay.lastSeal.number, facts: replay.book.facts };
    let rest = await this.round(first);
    for (let round = 2; round <= ROUNDS && rest === 'moved'; round++)
      rest = await this.round(await Extent.of(this.deployment));

    const moved = `Partition ${partition} kept moving, so its latest records and its compacted topics were not checked`;
    return {
      partition,
      at: new Date().toISOString(),
      facts: replay.book.facts,
      results: this.results,
      seals: replay.lastSeal.number,
      digest: replay.lastSeal.digest,
      offset: this.offset,
      before,
      finding: rest === 'moved' ? undefined : rest,
      notes: [...(rest === 'moved' ? [moved] : []), ...this.rewordings],
      totals: this.totals.totals,
      handovers: this.handovers.digests,
    };
  }

  fact(fact: Fact): void {
    this.handovers.journalled(fact);
    if (fact.type === 'settings' && fact.edition !== null) this.adopt(fact.edition);
  }

  record(
    topic: Topic,
    partition: number,
    key: string | Buffer,
    value: Buffer | null,
    output: Output | SealOutput,
  ): void {
    this.results += 1;
    if (output.topic === 'journal') return this.handovers.sent(output.fact, partition);
    if (output.topic !== 'rejects' && output.topic !== 'seals') this.totals.add(output);
    if (!this.finding && !this.comparisons.get(topic)?.expect(key, value)) this.needsCheck = true;
  }

  pause(): Promise<void> | undefined {
    return this.needsCheck ? this.check() : undefined;
  }

  /** For the topics that have records in other words than the replay's. */
  private get rewordings(): string[] {
    return [...this.comparisons].flatMap(([topic, { differences }]) =>
      differences.reworded
        ? `In partition ${this.partition} of ${topic}, ${differences.reworded.count} of the records have the right codes and figures in other words than this release's. The first is ${differences.reworded.first}`
        : [],
    );
  }

  /** What is left over after the replay means nothing if the adjuster has gone on meanwhile. */
  private async round(extent: Extent): Promise<Finding | 'moved' | undefined> {
    await this.advance(extent);
    if (this.finding) return this.finding;
    const comparisons = [...this.comparisons.values()];
    const surplus = await Promise.all(comparisons.map(({ published }) => published.peek()));
    // Naming a record takes a read of its whole topic, so the usual cause is ruled out first.
    if (surplus.some(Boolean) && (await this.movesOn(extent))) return 'moved';
    for (const comparison of comparisons) {
      const finding = await comparison.checkRest();
      if (finding) return (await this.movesOn(extent)) ? 'moved' : finding;
    }
    return undefined;
  }

  private async movesOn(extent: Extent): Promise<boolean> {
    const { deployment, partition, options } = this;
    const hasMoved = async (): Promise<boolean> =>
      (await deployment.progress('adjuster', 'journal'))[partition] !== extent.progressOf(partition);
    return (await hasMoved()) || setTimeout(options.settleMs ?? 1_000).then(hasMoved);
  }

  private async advance(extent: Extent): Promise<void> {
    const { deployment, partition, replay } = this;
    for (const [topic, { published }] of this.comparisons) published.extendTo(extent.endOf(topic, partition));
    const range = { from: this.offset, until: extent.progressOf(partition), signal: this.options.signal };
    for await (const { records, next } of deployment.read('journal', partition, range)) {
      for (const { value } of records) {
        try {
          const paused = replay.apply(value, this);
          if (paused) await paused;
        } catch (error) {
          if (!(error instanceof Unreadable)) throw error;
          const id = `fact ${replay.book.facts + 1}`;
          this.finding ??= { kind: 'altered', topic: 'journal', partition, id, detail: error.message };
        }
      }
      this.offset = next;
    }
    await this.check();
  }

  /** Called before the fact that adopts the edition is applied. */
  private adopt(edition: number): void {
    if (editionNumbered(edition).format.sealsWording) return;
    for (const { differences } of this.comparisons.values())
      differences.meaningFrom = Math.min(differences.meaningFrom, this.replay.book.facts + 1);
  }

  private async check(): Promise<void> {
    this.needsCheck = false;
    for (const comparison of this.comparisons.values())
      if (comparison.needsCheck) this.finding ??= await comparison.check();
  }
}

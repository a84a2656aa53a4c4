import { setTimeout } from 'node:timers/promises';
import type { Fact, Output } from '@exdate/book';
import { ControlTotals, Replay, type Finding, type SealOutput, type Sink } from '@exdate/history';
import { Unreadable, type Seal, type Topic } from '@exdate/messages';
import { editionNumbered, type Deployment } from '@exdate/runtime';
import { CheckpointProofs } from './checkpoint-proofs.ts';
import { Comparisons } from './comparisons.ts';
import { Extent } from './extent.ts';
import { Handovers } from './handovers.ts';
import { MarkFile } from './mark-file.ts';
import type { Mark, PackedReplay, Tally } from './mark-format.ts';
import type { PartitionReport } from './report.ts';

export interface AuditOptions {
  readonly signal?: AbortSignal;
  /** How long a commit is given to show in the adjuster's progress, before a record beyond it is a finding. */
  readonly settleMs?: number;
  /** A folder of this deployment's marks. The audit goes on from them, and moves them on. */
  readonly marks?: string;
}

const ROUNDS = 5;

/** Replays one journal partition, a stretch at a time, beside what was published from it. */
export class PartitionAudit implements Sink {
  private readonly replay: Replay;
  private readonly comparisons: Comparisons;
  private readonly totals = new ControlTotals();
  private readonly handovers: Handovers;
  private readonly proofs: CheckpointProofs;
  private results: number;
  private offset: number;
  /** Those that the fact in hand has made. */
  private readonly seals: Seal[] = [];
  /** It is kept only once the compacted topics have been checked too. */
  private nextMark: { readonly replay: PackedReplay; readonly tally: Tally } | undefined;

  static async start(
    deployment: Deployment,
    partition: number,
    extent: Extent,
    options: AuditOptions,
  ): Promise<PartitionAudit> {
    const file = options.marks === undefined ? undefined : new MarkFile(deployment, options.marks, partition);
    const { mark, note } = (await file?.load(extent)) ?? {};
    return new PartitionAudit(deployment, partition, options, file, note === undefined ? [] : [note], mark);
  }

  private constructor(
    private readonly deployment: Deployment,
    private readonly partition: number,
    private readonly options: AuditOptions,
    readonly markFile: MarkFile | undefined,
    /** For the next report only. */
    private readonly notes: string[],
    mark: Mark | undefined,
  ) {
    const { saved, tally } = mark ?? {};
    this.replay = new Replay(deployment.schemas, deployment.replayOptions(partition), saved);
    this.comparisons = new Comparisons(deployment, partition, tally);
    this.handovers = new Handovers(deployment.layout.partitions, tally?.handovers);
    this.proofs = new CheckpointProofs(deployment, partition);
    this.totals.include(tally?.totals ?? []);
    this.results = tally?.results ?? 0;
    this.offset = saved?.offset ?? 0;
    this.adopt(deployment.layout.first_edition);
  }

  /** Carries on from where the last call ended, up to this extent or a later one. */
  async audit(first: Extent): Promise<PartitionReport> {
    const { partition, replay, proofs, notes } = this;
    const before = { seal: replay.lastSeal.number, facts: replay.book.facts };
    let outcome = await this.round(first);
    for (let round = 2; round <= ROUNDS && outcome === 'moved'; round++)
      outcome = await this.round(await Extent.of(this.deployment));

    if (outcome === 'moved')
      notes.push(
        `Partition ${partition} kept moving, so its latest records and its compacted topics were not checked`,
      );
    else if (!outcome && !proofs.finding) await this.keepMark();
    return {
      partition,
      at: new Date().toISOString(),
      facts: replay.book.facts,
      results: this.results,
      seals: replay.lastSeal.number,
      digest: replay.lastSeal.digest,
      offset: this.offset,
      before,
      findings: [outcome, proofs.finding].filter((finding) => typeof finding === 'object'),
      notes: [...notes.splice(0), ...proofs.finish(), ...this.comparisons.notes],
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
    if (output.topic === 'seals') this.seals.push(output.seal);
    else if (output.topic !== 'rejects') this.totals.add(output);
    this.comparisons.expect(topic, key, value);
  }

  pause(): Promise<void> | undefined {
    return this.comparisons.needsCheck ? this.comparisons.check() : undefined;
  }

  /** What is left over after the replay means nothing if the adjuster has gone on meanwhile. */
  private async round(extent: Extent): Promise<Finding | 'moved' | undefined> {
    const { comparisons } = this;
    await this.advance(extent);
    if (comparisons.finding) return comparisons.finding;
    // Naming a record takes a read of its whole topic, so the usual cause is ruled out first.
    if ((await comparisons.hasMore()) && (await this.movesOn(extent))) return 'moved';
    const finding = await comparisons.checkRest();
    return finding && (await this.movesOn(extent)) ? 'moved' : finding;
  }

  private async movesOn(extent: Extent): Promise<boolean> {
    const { deployment, partition, options } = this;
    const hasMoved = async (): Promise<boolean> =>
      (await deployment.progress('adjuster', 'journal'))[partition] !== extent.progressOf(partition);
    return (await hasMoved()) || setTimeout(options.settleMs ?? 1_000).then(hasMoved);
  }

  private async advance(extent: Extent): Promise<void> {
    const { deployment, partition, replay, comparisons } = this;
    comparisons.extendTo(extent);
    const range = { from: this.offset, until: extent.progressOf(partition), signal: this.options.signal };
    for await (const { records, next } of deployment.read('journal', partition, range)) {
      for (const { value, offset } of records) {
        try {
          const paused = replay.apply(value, this, offset);
          if (paused) await paused;
        } catch (error) {
          if (!(error instanceof Unreadable)) throw error;
          const id = `fact ${replay.book.facts + 1}`;
          comparisons.finding ??= { kind: 'altered', topic: 'journal', partition, id, detail: error.message };
        }
        if (this.seals.length > 0) await this.atSeal(this.seals.splice(0));
      }
      this.offset = next;
    }
    await comparisons.check();
  }

  private async atSeal(seals: readonly Seal[]): Promise<void> {
    const { replay, comparisons, markFile } = this;
    await comparisons.check();
    if (comparisons.finding) return;
    await this.proofs.prove(seals, replay);
    // A mark costs as much as the book is large, so only the last seal gets one.
    if (!markFile || (await comparisons.hasMore(['seals']))) return;
    const { results, totals, handovers } = this;
    this.nextMark = {
      replay: await markFile.pack(replay.saved),
      tally: { results, totals: totals.totals, handovers: handovers.digests, ...comparisons.places },
    };
  }

  private async keepMark(): Promise<void> {
    if (!this.nextMark) return;
    const { replay, tally } = this.nextMark;
    this.nextMark = undefined;
    const topics = this.comparisons.resumingFrom(tally.topics);
    const note = await this.markFile?.save(replay, { ...tally, topics });
    if (note !== undefined) this.notes.push(note);
  }

  /** Called before the fact that adopts the edition is applied. */
  private adopt(edition: number): void {
    if (!editionNumbered(edition).format.sealsWording)
      this.comparisons.compareMeaningFrom(this.replay.book.facts + 1);
  }
}

import type { Fact } from '@exdate/book';
import { describeFact, Replay, type Finding, type Sink } from '@exdate/history';
import { decodeFact, Unreadable } from '@exdate/messages';
import type { Deployment } from '@exdate/runtime';
import { senderOf, textOf } from './handovers.ts';
import type { PartitionReport } from './report.ts';

/** Matches the handovers between partitions that have all been replayed to their ends. */
export class UnmatchedHandovers {
  /** By the two digests that differ, since naming the handover takes a replay from the start. */
  private named = new Map<string, Finding | undefined>();

  constructor(
    private readonly deployment: Deployment,
    private readonly signal?: AbortSignal,
  ) {}

  async first(parts: readonly PartitionReport[]): Promise<Finding | undefined> {
    const earlier = this.named;
    this.named = new Map();
    for (const sender of parts) {
      for (const receiver of parts) {
        const sent = sender.handovers.sent[receiver.partition];
        const journalled = receiver.handovers.journalled[sender.partition];
        if (sent === journalled) continue;
        const pair = `${sent} ${journalled}`;
        const finding = earlier.has(pair) ? earlier.get(pair) : await this.name(sender, receiver);
        this.named.set(pair, finding);
        if (finding) return finding;
      }
    }
    return undefined;
  }

  /** Undefined if they differ only in their order. */
  private async name(sender: PartitionReport, receiver: PartitionReport): Promise<Finding | undefined> {
    const { schemas, layout } = this.deployment;
    const open = new Map<string, { fact: Fact; surplus: number }>();
    const count = (fact: Fact, by: number): void => {
      const text = textOf(fact);
      const surplus = (open.get(text)?.surplus ?? 0) + by;
      if (surplus === 0) open.delete(text);
      else open.set(text, { fact, surplus });
    };

    const replay = new Replay(schemas, this.deployment.replayOptions(sender.partition));
    const sink: Sink = {
      record(_topic, partition, _key, _value, output) {
        if (output.topic === 'journal' && partition === receiver.partition) count(output.fact, -1);
      },
      pause: () => undefined,
    };
    await this.eachReadable(sender, (message) => replay.apply(message, sink));
    await this.eachReadable(receiver, (message) => {
      const fact = decodeFact(schemas, message);
      if (senderOf(fact, layout.partitions) === sender.partition) count(fact, 1);
      return undefined;
    });

    const [first] = open.values();
    if (!first) return undefined;
    const isMissing = first.surplus < 0;
    return {
      kind: isMissing ? 'missing' : 'added',
      topic: 'journal',
      partition: receiver.partition,
      id: describeFact(first.fact),
      detail: isMissing
        ? 'the replay sends it, but the journal does not have it'
        : 'the journal has it more often than the replay sends it',
    };
  }

  /** The partition's own audit has named a fact that cannot be read. */
  private async eachReadable(
    { partition, offset: until }: PartitionReport,
    take: (message: Buffer) => Promise<void> | undefined,
  ): Promise<void> {
    const { deployment, signal } = this;
    for await (const { records } of deployment.read('journal', partition, { until, signal })) {
      for (const { value } of records) {
        try {
          const paused = value && take(value);
          if (paused) await paused;
        } catch (error) {
          if (!(error instanceof Unreadable)) throw error;
        }
      }
    }
  }
}

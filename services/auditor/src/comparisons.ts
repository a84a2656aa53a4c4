import type { Finding } from '@exdate/history';
import { COMPACTED, type Topic } from '@exdate/messages';
import type { Deployment } from '@exdate/runtime';
import { ByKey } from './by-key.ts';
import type { Comparison } from './comparison.ts';
import { AUDITED, partitionOn, type Extent } from './extent.ts';
import { InOrder } from './in-order.ts';
import type { Tally } from './mark-format.ts';

type Places = Pick<Tally, 'topics' | 'meaningFrom'>;

/** The comparison of each topic that one journal partition publishes to. */
export class Comparisons {
  /** Once there is one, the topic's records are out of step, and nothing later can be compared. */
  finding: Finding | undefined;
  needsCheck = false;
  private readonly byTopic = new Map<Topic, Comparison>();
  private meaningFrom: number | null = null;

  constructor(
    deployment: Deployment,
    private readonly partition: number,
    from?: Places,
  ) {
    for (const topic of AUDITED) {
      const Kind = COMPACTED.some((each) => each === topic) ? ByKey : InOrder;
      const comparison = new Kind(deployment, topic, partitionOn(deployment, topic, partition));
      comparison.published.skipTo(from?.topics[topic]?.offset ?? 0);
      comparison.differences.reworded = from?.topics[topic]?.reworded;
      this.byTopic.set(topic, comparison);
    }
    if (from && from.meaningFrom !== null) this.compareMeaningFrom(from.meaningFrom);
  }

  /** For the topics that have records in other words than the replay's. */
  get notes(): string[] {
    return [...this.byTopic].flatMap(([topic, { differences }]) =>
      differences.reworded
        ? `In partition ${this.partition} of ${topic}, ${differences.reworded.count} of the records have the right codes and figures in other words than this release's. The first is ${differences.reworded.first}`
        : [],
    );
  }

  /** How far each topic has been compared. Ask after a `check`. */
  get places(): Places {
    const topics: Tally['topics'] = {};
    for (const [topic, { published, differences }] of this.byTopic)
      topics[topic] = { offset: published.offset, reworded: differences.reworded };
    return { topics, meaningFrom: this.meaningFrom };
  }

  /** Where a later audit goes on, if it starts at a seal that had these places. Ask after a clean `checkRest`. */
  resumingFrom(atSeal: Tally['topics']): Tally['topics'] {
    const topics: Tally['topics'] = {};
    for (const [topic, comparison] of this.byTopic)
      topics[topic] = { ...atSeal[topic], offset: comparison.resumeAt(atSeal[topic]?.offset ?? 0) };
    return topics;
  }

  compareMeaningFrom(factIndex: number): void {
    const from = (this.meaningFrom ??= factIndex);
    for (const { differences } of this.byTopic.values()) differences.meaningFrom = from;
  }

  extendTo(extent: Extent): void {
    for (const [topic, { published }] of this.byTopic)
      published.extendTo(extent.endOf(topic, this.partition));
  }

  expect(topic: Topic, key: string | Buffer, value: Buffer | null): void {
    if (!this.finding && !this.byTopic.get(topic)?.expect(key, value)) this.needsCheck = true;
  }

  async check(): Promise<void> {
    this.needsCheck = false;
    for (const comparison of this.byTopic.values())
      if (comparison.needsCheck) this.finding ??= await comparison.check();
  }

  /** Whether any of these topics has a record that the replay has not given yet. */
  async hasMore(topics: readonly Topic[] = AUDITED): Promise<boolean> {
    for (const topic of topics) if (await this.byTopic.get(topic)?.published.peek()) return true;
    return false;
  }

  async checkRest(): Promise<Finding | undefined> {
    for (const comparison of this.byTopic.values()) {
      const finding = await comparison.checkRest();
      if (finding) return finding;
    }
    return undefined;
  }
}

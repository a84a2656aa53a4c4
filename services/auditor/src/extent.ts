import { RESULT_TOPICS } from '@exdate/book';
import { COMPACTED, type Topic } from '@exdate/messages';
import type { Deployment } from '@exdate/runtime';

/** Payments first and seals last, so that a finding names the result and not only the digest over it. */
export const AUDITED: readonly Topic[] = [
  ...RESULT_TOPICS.filter((topic) => !COMPACTED.includes(topic)),
  ...COMPACTED,
  'rejects',
  'seals',
];

/** How far the log went at one moment. */
export class Extent {
  private constructor(
    private readonly deployment: Deployment,
    private readonly progress: readonly number[],
    private readonly ends: ReadonlyMap<Topic, readonly number[]>,
  ) {}

  static async of(deployment: Deployment): Promise<Extent> {
    // The progress first: all that was committed with it is then below these ends.
    const progress = await deployment.progress('adjuster', 'journal');
    const ends = await Promise.all(
      AUDITED.map(async (topic) => [topic, await deployment.ends(topic, 'written')] as const),
    );
    return new Extent(deployment, progress, new Map(ends));
  }

  /** The journal offset that the adjuster had committed. */
  progressOf(partition: number): number {
    return this.progress[partition] ?? 0;
  }

  endOf(topic: Topic, partition: number): number {
    return this.ends.get(topic)?.[partitionOn(this.deployment, topic, partition)] ?? 0;
  }
}

/** Where a journal partition's records go on a topic. */
export function partitionOn({ layout }: Deployment, topic: Topic, partition: number): number {
  return topic === 'rejects' ? layout.partitions + partition : partition;
}

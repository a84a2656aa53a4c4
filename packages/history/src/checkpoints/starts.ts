import type { Venue } from '@exdate/rules';
import type { Deployment } from '@exdate/runtime';
import { readJournal, readSeals, type Journalled } from '../reading.ts';
import type { Saved } from '../replay.ts';
import { readCheckpoint, sealedCheckpoints, type Checkpoint } from './checkpoints.ts';
import { unpackState, unpackWithoutBook } from './state-format.ts';

/** Where a reader begins in one partition, without the facts before it. */
export interface Start {
  readonly checkpoint: Checkpoint;
  /** All that is kept of those facts, besides the book. */
  readonly lasting: readonly Journalled[];
}

export interface StartChoice {
  /** By default any will do. */
  readonly mayBeginAt?: (checkpoint: Checkpoint) => boolean;
  /** False for a lasting fact that must not have been taken yet. */
  readonly mayFollow?: (entry: Journalled) => boolean;
}

/** The usable ones, newest first. Each is read when it is asked for. */
export async function* startsIn(
  deployment: Deployment,
  partition: number,
  { mayBeginAt = () => true, mayFollow = () => true }: StartChoice = {},
): AsyncGenerator<Start, undefined, void> {
  const seals = await readSeals(deployment, partition);
  for (const checkpoint of (await sealedCheckpoints(deployment, partition, seals)).filter(mayBeginAt)) {
    const lasting = (await readCheckpoint(deployment, checkpoint, unpackWithoutBook))?.trail.lasting;
    if (lasting?.every(mayFollow)) yield { checkpoint, lasting };
  }
}

/** The lasting facts before a start, and then every fact. */
export async function* journalFrom(
  deployment: Deployment,
  partition: number,
  start: Start | undefined,
): AsyncIterable<readonly Journalled[]> {
  if (start) yield start.lasting;
  yield* readJournal(deployment, partition, { after: start?.checkpoint });
}

/**
 * The latest state of each partition, such that none has received a handover which its sender has still
 * to send. Undefined for a partition that must begin with its first fact.
 */
export async function statesToBeginFrom(
  deployment: Deployment,
  choice: StartChoice & { readonly venue?: Venue },
): Promise<(Saved | undefined)[]> {
  const partitions = await Promise.all(
    deployment.partitions.map(async (partition) => {
      const older = startsIn(deployment, partition, choice);
      return { older, start: (await older.next()).value, saved: undefined as Saved | undefined };
    }),
  );
  for (;;) {
    const routes = partitions.map(({ start }) => start?.checkpoint.coverage.handovers);
    const isAhead = ([route, { received }]: [string, { received: number }]): boolean =>
      received > routes.reduce((sum, each) => sum + (each?.get(route)?.sent ?? 0), 0);
    const ahead = partitions.find((_, partition) => [...(routes[partition] ?? [])].some(isAhead));
    const next = ahead ?? partitions.find(({ start, saved }) => start && !saved);
    if (!next?.start) return partitions.map(({ saved }) => saved);
    next.saved = ahead
      ? undefined
      : await readCheckpoint(deployment, next.start.checkpoint, (parts, binding) =>
          unpackState(parts, binding, choice.venue),
        );
    if (!next.saved) next.start = (await next.older.next()).value;
  }
}

import { setImmediate } from 'node:timers/promises';
import {
  readCheckpoint,
  readSeals,
  Replay,
  sealedCheckpoints,
  unpackState,
  type Checkpoint,
  type ReplayOptions,
  type Saved,
  type Sink,
} from '@exdate/history';
import { WriterLost } from '@exdate/log';
import type { Seal } from '@exdate/messages';
import type { Deployment, Monitor } from '@exdate/runtime';

/** The journal no longer gives what was published. Down is better than wrong. */
export class Diverged extends Error {
  override readonly name = 'Diverged';
}

/** Lets heartbeats through. One takes several turns of the event loop, and each partition's replay has a go in each. */
const RECORDS_BETWEEN_PAUSES = 2_000;

export interface Restored {
  readonly replay: Replay;
  readonly offset: number;
  readonly from: Checkpoint | undefined;
  /** Facts and records since that checkpoint, or since the start. */
  readonly work: number;
}

/** Rebuilds a partition's state up to its committed progress. Call it only as the partition's writer. */
export async function restore(
  deployment: Deployment,
  place: ReplayOptions,
  monitor: Monitor,
  signal?: AbortSignal,
): Promise<Restored> {
  const { partition } = place;
  const [progress, ends] = await Promise.all([
    deployment.progress('adjuster', 'journal'),
    deployment.ends('seals', 'written'),
  ]);
  const offset = progress[partition] ?? 0;
  const published = await readSeals(deployment, partition, { until: ends[partition], signal });

  const sealed = await sealedCheckpoints(deployment, partition, published);
  const start = await firstUsable(
    deployment,
    sealed.filter((each) => each.offset <= offset),
    monitor,
  );
  const replay = new Replay(deployment.schemas, place, start?.saved);
  let [work, pauseAt] = [0, RECORDS_BETWEEN_PAUSES];
  const sink: Sink = {
    record(_topic, _partition, _key, _value, output) {
      work += 1;
      if (output.topic === 'seals') checkSeal(output.seal, published[output.seal.number - 1]);
    },
    pause() {
      if (++work < pauseAt) return undefined;
      pauseAt = work + RECORDS_BETWEEN_PAUSES;
      return setImmediate();
    },
  };
  for await (const { records } of deployment.read('journal', partition, {
    from: start?.checkpoint.offset,
    until: offset,
    signal,
  })) {
    for (const record of records) {
      const paused = replay.apply(record.value, sink, record.offset);
      if (paused) await paused;
    }
  }

  if (published.length > replay.lastSeal.number) {
    // A new owner may have gone on while this one was frozen, which is no fault of the journal.
    if ((await deployment.progress('adjuster', 'journal'))[partition] !== offset)
      throw new WriterLost(`Partition ${partition} has a new owner`);
    throw diverged(
      partition,
      `${published.length} seals are published, but the committed facts give ${replay.lastSeal.number}`,
    );
  }
  return { replay, offset, from: start?.checkpoint, work };
}

async function firstUsable(
  deployment: Deployment,
  checkpoints: readonly Checkpoint[],
  monitor: Monitor,
): Promise<{ checkpoint: Checkpoint; saved: Saved } | undefined> {
  for (const checkpoint of checkpoints) {
    const saved = await readCheckpoint(deployment, checkpoint, unpackState);
    if (saved) return { checkpoint, saved };
    const { partition, seal } = checkpoint;
    monitor.log('warn', 'A checkpoint is damaged, and was passed over', { partition, seal: seal.number });
  }
  return undefined;
}

function checkSeal(replayed: Seal, published: Seal | undefined): void {
  if (published?.digest === replayed.digest) return;
  const { partition, number, venue, date } = replayed;
  throw diverged(
    partition,
    `seal ${number}, of ${venue} on ${date}, ${published ? 'has another digest' : 'was never published'}`,
  );
}

function diverged(partition: number, how: string): Diverged {
  return new Diverged(
    `Replaying journal partition ${partition} does not reproduce its seals: ${how}. Nothing more is published on top of them. Run "exdate audit".`,
  );
}

import { createHash } from 'node:crypto';
import { HistoryLost, LogUnavailable } from '@exdate/log';
import type { Seal } from '@exdate/messages';
import type { Deployment } from '@exdate/runtime';
import type { Saved } from '../replay.ts';
import type { Link } from '../seal-chain.ts';
import { coverageOf, type Coverage } from './coverage.ts';
import { UnusableState } from './parts.ts';
import { fromJson, toJson } from './plain-json.ts';
import { packState, STATE_FORMAT } from './state-format.ts';

/** What is known of a checkpoint without reading it. */
export interface Checkpoint {
  readonly partition: number;
  /** Counts the partition's checkpoints from 1. */
  readonly number: number;
  readonly seal: Link;
  readonly facts: number;
  /** In the journal, after the fact that made the seal. */
  readonly offset: number;
  readonly coverage: Coverage;
  /** See `PackedState`. */
  readonly textBytes: number;
}

/** The most that a partition keeps. */
export const KEPT_CHECKPOINTS = 12;

/**
 * Every second checkpoint goes to the first slot, every fourth to the next, and so on. So the last two
 * are always there, and the gaps between the others grow with their age.
 */
function slotOf({ number }: Pick<Checkpoint, 'number'>): string {
  return String(Math.min(Math.log2(number & -number), KEPT_CHECKPOINTS - 1));
}

/** Newest first. Those with a damaged label, or of another format or deployment, are left out. */
export async function listCheckpoints(deployment: Deployment, partition: number): Promise<Checkpoint[]> {
  // A mirror's offsets are not those that the checkpoints name.
  if (deployment.isMirror) return [];
  const listed = deployment.checkpoints.labels(partition).then((labels) =>
    [...labels.values()].flatMap((label) => {
      const json = label.slice(label.indexOf(' ') + 1);
      return label === labelOf(deployment, partition, json) ? (fromJson(json) as Checkpoint) : [];
    }),
  );
  return ((await unlessUnusable(listed)) ?? []).sort((a, b) => b.facts - a.facts || b.number - a.number);
}

/** Those of `listCheckpoints` whose seal is among the partition's published ones. */
export async function sealedCheckpoints(
  deployment: Deployment,
  partition: number,
  published: readonly Seal[],
): Promise<Checkpoint[]> {
  const all = await listCheckpoints(deployment, partition);
  return all.filter(({ seal }) => published[seal.number - 1]?.digest === seal.digest);
}

/** Call it as the partition's writer, once the seal is committed. The replay must wait for it. */
export async function writeCheckpoint(
  deployment: Deployment,
  partition: number,
  saved: Saved,
): Promise<Checkpoint> {
  const earlier = await listCheckpoints(deployment, partition);
  const number = Math.max(0, ...earlier.map((each) => each.number)) + 1;
  const place = { partition, number, ...summaryOf(saved) };
  const { parts, textBytes } = await packState(saved, bindingOf(deployment, place));
  const checkpoint = { ...place, textBytes };
  const blob = { name: slotOf(place), label: labelOf(deployment, partition, toJson(checkpoint)), parts };
  await deployment.checkpoints.write(
    partition,
    blob,
    `${deployment.group('adjuster')}.checkpoints.${partition}`,
  );
  return checkpoint;
}

/** Gives a checkpoint's parts to one of the `unpack` functions. Undefined if it turns out to be unusable. */
export function readCheckpoint<Result>(
  deployment: Deployment,
  checkpoint: Checkpoint,
  unpack: (parts: AsyncIterable<Buffer>, binding: string) => Promise<Result>,
): Promise<Result | undefined> {
  const parts = deployment.checkpoints.read(checkpoint.partition, slotOf(checkpoint));
  return unlessUnusable(unpack(parts, bindingOf(deployment, checkpoint)));
}

export function summaryOf(saved: Saved): Pick<Checkpoint, 'seal' | 'facts' | 'offset' | 'coverage'> {
  const { link, book, offset } = saved;
  return { seal: link, facts: book.common.facts, offset, coverage: coverageOf(saved) };
}

/** If the log itself is down, the read of the journal that follows will say so. */
function unlessUnusable<Result>(reading: Promise<Result>): Promise<Result | undefined> {
  return reading.catch((error: unknown) => {
    if (error instanceof UnusableState || error instanceof LogUnavailable || error instanceof HistoryLost)
      return undefined;
    throw error;
  });
}

function labelOf({ layout }: Deployment, partition: number, json: string): string {
  const checksum = createHash('sha256').update([STATE_FORMAT, layout.id, partition, json].join('\n'));
  return `${checksum.digest('hex')} ${json}`;
}

function bindingOf(
  { layout }: Deployment,
  { partition, seal, offset }: Pick<Checkpoint, 'partition' | 'seal' | 'offset'>,
): string {
  return [layout.id, partition, seal.number, seal.digest, offset].join(' ');
}

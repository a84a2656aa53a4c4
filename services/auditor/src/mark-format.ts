import { createHash } from 'node:crypto';
import {
  packState,
  STATE_FORMAT,
  unpackState,
  UnusableState,
  type ControlTotal,
  type Saved,
} from '@exdate/history';
import type { Topic } from '@exdate/messages';
import type { Rewordings } from './difference.ts';
import type { HandoverDigests } from './handovers.ts';

// A mark is a line that says whose it is, a line with the tally behind its checksum, and then the parts of the
// replay's state, each after its length. Every checksum covers the first line.

/** Raise it when `Tally` changes its shape or meaning. A mark in any other format is passed over. */
const MARK_FORMAT = 1;
const FORMAT = `exdate-audit-mark-${MARK_FORMAT}.${STATE_FORMAT}`;
const LENGTH_BYTES = 4;

/** All that an audit has gathered beside the replay. */
export interface Tally {
  readonly results: number;
  readonly totals: readonly ControlTotal[];
  readonly handovers: HandoverDigests;
  /** See `Differences`. Null while every byte counts. */
  readonly meaningFrom: number | null;
  /** See `MarkFile.withdraw`. */
  readonly withdrawal?: string;
  readonly topics: Partial<Record<Topic, { readonly offset: number; readonly reworded?: Rewordings }>>;
}

/** A partition's audit as it stood at a seal that it had verified. */
export interface Mark {
  readonly saved: Saved;
  readonly tally: Tally;
}

export interface MarkOwner {
  readonly deploymentId: string;
  readonly partition: number;
}

export interface PackedReplay {
  readonly heading: string;
  readonly parts: readonly Buffer[];
}

/** The replay must take no fact until this settles. */
export async function packReplay(
  { deploymentId, partition }: MarkOwner,
  saved: Saved,
): Promise<PackedReplay> {
  const heading = [FORMAT, deploymentId, partition, saved.offset, saved.link.digest].join(' ');
  return { heading, parts: (await packState(saved, heading)).parts };
}

export function packMark({ heading, parts }: PackedReplay, tally: Tally): Buffer[] {
  const lengthOf = ({ length }: Buffer): Buffer => {
    const bytes = Buffer.alloc(LENGTH_BYTES);
    bytes.writeUInt32BE(length);
    return bytes;
  };
  return [
    Buffer.from(`${heading}\n${withChecksum(heading, JSON.stringify(tally))}\n`),
    ...parts.flatMap((part) => [lengthOf(part), part]),
  ];
}

/** Throws `UnusableState`. */
export async function unpackMark(bytes: Buffer, owner: MarkOwner): Promise<Mark> {
  const first = bytes.indexOf('\n');
  const second = bytes.indexOf('\n', first + 1);
  const [heading, line] = [bytes.toString('utf8', 0, first), bytes.toString('utf8', first + 1, second)];
  const [format, deploymentId, partition] = heading.split(' ');
  if (format !== FORMAT) throw new UnusableState('it is not in the format that this release reads');
  const json = line.slice(line.indexOf(' ') + 1);
  if (line !== withChecksum(heading, json)) throw new UnusableState('it fails its checksum');
  if (deploymentId !== owner.deploymentId || partition !== String(owner.partition))
    throw new UnusableState('it is of another deployment or partition');
  return { saved: await unpackState(partsIn(bytes, second + 1), heading), tally: JSON.parse(json) as Tally };
}

/** The journal offset that a mark's first bytes name, unchecked. Zero if they name none. */
export function offsetIn(start: Buffer): number {
  const [format, , , offset] = start.toString().split(' ');
  return format === FORMAT ? Number(offset) || 0 : 0;
}

function* partsIn(bytes: Buffer, from: number): Iterable<Buffer> {
  for (let at = from; at + LENGTH_BYTES <= bytes.length;) {
    const end = at + LENGTH_BYTES + bytes.readUInt32BE(at);
    yield bytes.subarray(at + LENGTH_BYTES, end);
    at = end;
  }
}

function withChecksum(heading: string, json: string): string {
  return `${createHash('sha256').update(`${heading}\n${json}`).digest('hex')} ${json}`;
}

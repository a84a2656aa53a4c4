import { createHash } from 'node:crypto';
import { mkdir, readFile, rename, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { deserialize, serialize } from 'node:v8';
import type { Saved } from '@exdate/history';

export interface Snapshot extends Saved {
  /** The journal offset after the day-close that it was taken at. */
  readonly offset: number;
}

/** Somewhere to keep one blob for each name. It may lose or damage them. */
export interface SnapshotStore {
  read(name: string): Promise<Buffer | undefined>;
  write(name: string, parts: readonly Buffer[]): Promise<void>;
}

export function snapshotFolder(directory: string): SnapshotStore {
  return {
    read: (name) => readFile(join(directory, name)).catch(() => undefined),
    async write(name, parts) {
      const unfinished = join(directory, `${name}.${process.pid}.part`);
      await mkdir(directory, { recursive: true });
      await writeFile(unfinished, parts);
      await rename(unfinished, join(directory, name));
    },
  };
}

const DIGEST_BYTES = 32;

/** `owner` names the release and the deployment. It is in the checksum, so no other one can read it. */
export function packSnapshot(snapshot: Snapshot, owner: string): Buffer[] {
  const body = serialize(snapshot);
  return [checksum(body, owner), body];
}

/** Undefined for a snapshot that is damaged, or someone else's. */
export function unpackSnapshot(bytes: Buffer, owner: string): Snapshot | undefined {
  const body = bytes.subarray(DIGEST_BYTES);
  return checksum(body, owner).equals(bytes.subarray(0, DIGEST_BYTES))
    ? (deserialize(body) as Snapshot)
    : undefined;
}

function checksum(body: Buffer, owner: string): Buffer {
  return createHash('sha256').update(`${owner} ${process.versions.v8} `).update(body).digest();
}

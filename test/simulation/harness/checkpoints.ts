import type { Log } from '@exdate/log';
import type { Random } from '../random.ts';
import { wrapLog } from './wrapped-log.ts';

const DAMAGE = {
  'missing checkpoint': () => [],
  'truncated checkpoint': ([part], random) => [part.subarray(0, random.between(0, part.length - 1))],
  'checkpoint with a flipped bit': ([part], random) => {
    const damaged = Buffer.from(part);
    damaged[random.between(0, part.length - 1)] ^= 1 << random.between(0, 7);
    return [damaged];
  },
  'old or misplaced checkpoint': (_, random, written) => random.pick(written).parts,
};

export const CHECKPOINT_FAULTS = [...Object.keys(DAMAGE), 'stale checkpoint label', 'refused checkpoint'];

/** A log that gives back the checkpoint that it was given two times in three. */
export function withUnreliableCheckpoints(log: Log, random: Random, note: (event: string) => void): Log {
  const written = [];
  return wrapLog(log, {
    blobs(topic) {
      const store = log.blobs(topic);
      return {
        async write(partition, blob, writer) {
          if (random.chance(0.1)) throw (note('refused checkpoint'), new Error('refused'));
          written.push(blob);
          await store.write(partition, blob, writer);
        },
        async labels(partition) {
          const labels = await store.labels(partition);
          if (written.length === 0 || random.chance(0.9)) return labels;
          note('stale checkpoint label');
          const { name, label } = random.pick(written);
          return labels.set(name, label);
        },
        async *read(partition, name) {
          const parts = [];
          for await (const part of store.read(partition, name)) parts.push(part);
          if (parts.length === 0 || random.chance(2 / 3)) return yield* parts;
          const fault = random.pick(Object.keys(DAMAGE));
          note(fault);
          yield* DAMAGE[fault](parts, random, written);
        },
      };
    },
  });
}

/** A partition's checkpoints as they are stored. */
export async function blobsOf(deployment, partition = 0) {
  const blobs = [];
  for (const [name, label] of await deployment.checkpoints.labels(partition)) {
    const parts = [];
    for await (const part of deployment.checkpoints.read(partition, name)) parts.push(part);
    blobs.push({ name, label, parts });
  }
  return blobs;
}

export async function putBlobs(deployment, blobs, partition = 0) {
  for (const blob of blobs) await deployment.checkpoints.write(partition, blob, 'a test');
}

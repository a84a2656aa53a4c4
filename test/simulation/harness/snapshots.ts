import type { SnapshotStore } from '@exdate/adjuster';
import type { Random } from '../random.ts';

const DAMAGE = {
  'missing snapshot': () => undefined,
  'truncated snapshot': (bytes, random) => bytes.subarray(0, random.between(0, bytes.length - 1)),
  'snapshot with a flipped bit': (bytes, random) => {
    const damaged = Buffer.from(bytes);
    damaged[random.between(0, bytes.length - 1)] ^= 1 << random.between(0, 7);
    return damaged;
  },
  'old or misplaced snapshot': (_, random, all) => random.pick(all),
};

export const SNAPSHOT_FAULTS = Object.keys(DAMAGE);

/** A store that gives back what it was given two times in three. */
export function unreliableStore(random: Random, note: (event: string) => void): SnapshotStore {
  const latest = new Map<string, Buffer>();
  const all: Buffer[] = [];
  return {
    async write(name, parts) {
      all.push(Buffer.concat(parts));
      latest.set(name, all.at(-1));
    },
    async read(name) {
      const bytes = latest.get(name);
      if (!bytes || random.chance(2 / 3)) return bytes;
      const fault = random.pick(SNAPSHOT_FAULTS);
      note(fault);
      return DAMAGE[fault](bytes, random, all);
    },
  };
}

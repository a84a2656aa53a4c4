import { isDeepStrictEqual } from 'node:util';
import { WORDING_COLUMNS } from '@exdate/book';
import type { Deployment } from '@exdate/runtime';
import type { Replay } from '../replay.ts';
import { readCheckpoint, summaryOf, type Checkpoint } from './checkpoints.ts';
import { toJson } from './plain-json.ts';
import { cutShort, linesOf, storedLines } from './state-format.ts';

/** Nobody begins from an unusable checkpoint. One that differs passes its checksums, and would be believed. */
export type CheckpointProof =
  { readonly verdict: 'proved' | 'unusable' } | { readonly verdict: 'differs'; readonly where: string };

/**
 * Holds a checkpoint against a replay that has just taken the fact which made its seal, and was told the
 * offset of each fact.
 */
export async function proveCheckpoint(
  deployment: Deployment,
  checkpoint: Checkpoint,
  replay: Replay,
): Promise<CheckpointProof> {
  const { saved } = replay;
  const label = { ...checkpoint, ...summaryOf(saved) };
  if (!saysTheSame(toJson(checkpoint), toJson(label))) return { verdict: 'differs', where: 'its label' };

  const proof = await readCheckpoint(
    deployment,
    checkpoint,
    async (parts, binding): Promise<CheckpointProof> => {
      const replayed = linesOf(saved);
      let where = 'the facts of all contracts';
      for await (const stored of storedLines(parts, binding)) {
        const { value: expected = '[]' } = replayed.next() as { value?: string };
        if (expected.startsWith('["contract"')) where = contractIn(expected);
        if (!saysTheSame(stored, expected)) return { verdict: 'differs', where };
      }
      if (replayed.next().done) return { verdict: 'proved' };
      throw cutShort();
    },
  );
  return proof ?? { verdict: 'unusable' };
}

/** Another release may order the fields otherwise, and have other words for a result. */
function saysTheSame(stored: string, expected: string): boolean {
  return stored === expected || isDeepStrictEqual(withoutWording(stored), withoutWording(expected));
}

function withoutWording(line: string): unknown {
  try {
    return JSON.parse(line, (name, value: object) =>
      name === 'shared'
        ? Object.fromEntries(Object.entries(value).filter(([column]) => !WORDING_COLUMNS.has(column)))
        : value,
    );
  } catch {
    return undefined;
  }
}

function contractIn(line: string): string {
  const [, { venue, code }] = JSON.parse(line) as [string, { venue: string; code: string }];
  return code === '' ? venue : `${code} on ${venue}`;
}

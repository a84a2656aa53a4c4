import { memoized } from '@exdate/rules';
import type { Fact } from './facts.ts';

/** FNV-1a of venue and contract. Journals depend on it, so it never changes. */
export function partitionOf(venue: string, contract: string, partitions: number): number {
  return hashes(venue)(contract) % partitions;
}

const hashes = memoized((venue: string) => memoized((contract: string) => hashOf(`${venue}:${contract}`)));

function hashOf(name: string): number {
  let hash = 0x811c9dc5;
  for (let at = 0; at < name.length; at++) hash = Math.imul(hash ^ name.charCodeAt(at), 0x01000193);
  // The low bits of FNV mix poorly, and partition counts are often powers of two.
  return (hash ^ (hash >>> 16)) >>> 0;
}

/** The one contract that a fact is about. Undefined for a fact that goes to every partition. */
export function contractOf(fact: Fact): { readonly venue: string; readonly contract: string } | undefined {
  if ('series' in fact) return fact.series;
  return fact.type === 'handover-end' ? fact : undefined;
}

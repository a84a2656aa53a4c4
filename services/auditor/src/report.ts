import type { AuditReport, ControlTotal, ControlTotals, Finding } from '@exdate/history';
import type { HandoverDigests } from './handovers.ts';

export interface Replayed {
  readonly partition: number;
  readonly facts: number;
  readonly results: number;
  readonly seals: number;
  readonly digest: string;
}

/** One partition's audit, as plain data that can go to another process. */
export interface PartitionReport extends Replayed {
  readonly at: string;
  /** The journal was replayed up to here. */
  readonly offset: number;
  /** What had been verified before this audit began. */
  readonly before: { readonly seal: number; readonly facts: number };
  readonly findings: readonly Finding[];
  readonly notes: readonly string[];
  readonly totals: readonly ControlTotal[];
  readonly handovers: HandoverDigests;
}

export function reportOf(
  replayed: readonly Replayed[],
  findings: readonly Finding[],
  notes: readonly string[],
  { totals }: ControlTotals,
): AuditReport {
  return {
    clean: findings.length === 0,
    at: new Date().toISOString(),
    facts: replayed.reduce((sum, { facts }) => sum + facts, 0),
    results: replayed.reduce((sum, { results }) => sum + results, 0),
    partitions: replayed.map(({ partition, facts, seals, digest }) => ({ partition, facts, seals, digest })),
    resumed: [],
    findings,
    notes,
    totals,
  };
}

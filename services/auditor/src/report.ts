import type { AuditReport, ControlTotals, Finding, Replay } from '@exdate/history';

export interface Replayed {
  readonly partition: number;
  readonly replay: Replay;
  readonly results: number;
}

export function reportOf(
  replayed: readonly Replayed[],
  findings: readonly Finding[],
  notes: readonly string[],
  { totals }: ControlTotals,
): AuditReport {
  const partitions = replayed.map(({ partition, replay: { book, lastSeal } }) => ({
    partition,
    facts: book.facts,
    seals: lastSeal.number,
    digest: lastSeal.digest,
  }));
  return {
    clean: findings.length === 0,
    at: new Date().toISOString(),
    facts: partitions.reduce((sum, { facts }) => sum + facts, 0),
    results: replayed.reduce((sum, { results }) => sum + results, 0),
    partitions,
    findings,
    notes,
    totals,
  };
}

import type { AuditReport } from '@exdate/history';
import { columns, counted, grouped } from './layout.ts';

export function auditText({
  clean,
  facts,
  results,
  partitions,
  resumed = [],
  findings,
  notes,
  totals,
}: AuditReport): string {
  const seals = partitions.reduce((sum, partition) => sum + partition.seals, 0);
  const replayed = `${counted(facts, 'fact')} replayed to ${counted(results, 'record')} and ${counted(seals, 'seal')}`;
  const earlier = resumed.reduce((sum, partition) => sum + partition.facts, 0);
  const table = (title: string, header: string[], rows: string[][], right: number[]): string[] =>
    rows.length === 0 ? [] : ['', title, ...columns([header, ...rows], right).map((line) => `  ${line}`)];

  return [
    clean ? `Clean: ${replayed}, with no difference.` : `DIFFERENT: ${replayed}.`,
    ...(resumed.length > 0
      ? [`Earlier audits had verified ${counted(earlier, 'fact')} of those, and this one checked the rest.`]
      : []),
    ...findings.flatMap(({ kind, topic, partition, id, detail }) => [
      '',
      `  ${kind}: ${id}`,
      `  on ${topic}, partition ${partition}. ${detail}`,
    ]),
    ...notes.map((note) => `Note: ${note}.`),
    ...table(
      'Control totals, by the replay',
      ['Notice', 'Payments', 'Currency', 'Standing', 'Reversed', 'Paid', 'Received', 'Net'],
      totals.map((total) => [
        total.notice,
        total.topic,
        total.currency,
        ...[total.payments, total.reversals, total.paid, total.received, total.net].map(grouped),
      ]),
      [3, 4, 5, 6, 7],
    ),
    ...table(
      'Checked from',
      ['Partition', 'After seal', 'After fact'],
      resumed.map((from) => [from.partition, from.seal, from.facts].map(grouped)),
      [0, 1, 2],
    ),
    ...table(
      'Last seals',
      ['Partition', 'Seal', 'SHA-256'],
      partitions
        .filter(({ seals: count }) => count > 0)
        .map(({ partition, seals: count, digest }) => [String(partition), String(count), digest]),
      [0, 1],
    ),
  ].join('\n');
}

import { getOrAdd } from '@exdate/book';
import { ControlTotals, type AuditReport } from '@exdate/history';
import type { Deployment } from '@exdate/runtime';
import { Extent } from './extent.ts';
import { PartitionAudit, type Patience } from './partition-audit.ts';
import { reportOf, type PartitionReport } from './report.ts';
import { UnmatchedHandovers } from './unmatched-handovers.ts';

export type AuditOptions = Patience;

/** Replays the journal and compares it with what was published. It only reads, and may run beside the services. */
export class Auditor {
  private readonly audits = new Map<number, PartitionAudit>();
  private readonly unmatched: UnmatchedHandovers;

  constructor(
    private readonly deployment: Deployment,
    private readonly options: AuditOptions = {},
  ) {
    this.unmatched = new UnmatchedHandovers(deployment, options.signal);
  }

  /** Carries on from where the last call ended, so it keeps every partition's book. */
  async audit(): Promise<AuditReport> {
    const extent = await Extent.of(this.deployment);
    const parts: PartitionReport[] = [];
    for (const partition of this.deployment.partitions)
      parts.push(await this.auditPartition(partition, extent));
    return this.join(parts);
  }

  auditPartition(partition: number, extent: Extent): Promise<PartitionReport> {
    const start = (): PartitionAudit => new PartitionAudit(this.deployment, partition, this.options);
    return getOrAdd(this.audits, partition, start).audit(extent);
  }

  /** Lets go of the partition's book. */
  release(partition: number): void {
    this.audits.delete(partition);
  }

  /** One report from those of the partitions, wherever they were made. */
  async join(reports: readonly PartitionReport[]): Promise<AuditReport> {
    const parts = reports.toSorted((a, b) => a.partition - b.partition);
    const ends = await this.deployment.ends('journal', 'written');
    const isBehind = parts.some(({ partition, offset }) => (ends[partition] ?? 0) > offset);
    const notes = [
      ...(isBehind
        ? [
            'The journal has facts that the adjuster had not reached, so they and the handovers were not checked',
          ]
        : []),
      ...parts.flatMap((part) => part.notes),
    ];
    const findings = [
      ...parts.map(({ finding }) => finding),
      isBehind ? undefined : await this.unmatched.first(parts),
    ].filter((finding) => finding !== undefined);
    const totals = new ControlTotals();
    for (const part of parts) totals.include(part.totals);
    return {
      ...reportOf(parts, findings, notes, totals),
      resumed: parts.flatMap(({ partition, before }) => (before.facts > 0 ? { partition, ...before } : [])),
    };
  }
}

import { ControlTotals, type AuditReport } from '@exdate/history';
import type { Deployment } from '@exdate/runtime';
import { Extent } from './extent.ts';
import { PartitionAudit, type AuditOptions } from './partition-audit.ts';
import { reportOf, type PartitionReport } from './report.ts';
import { UnmatchedHandovers } from './unmatched-handovers.ts';

const BEHIND =
  'The journal has facts that the adjuster had not reached, so they and the handovers were not checked';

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

  /** Carries on from where the last call ended, so it keeps every partition's book. `auditOnce` does not. */
  async audit(): Promise<AuditReport> {
    const extent = await Extent.of(this.deployment);
    const parts: PartitionReport[] = [];
    for (const partition of this.deployment.partitions)
      parts.push(await this.auditPartition(partition, extent));
    return this.join(parts);
  }

  async auditPartition(partition: number, extent: Extent): Promise<PartitionReport> {
    const { audits } = this;
    if (await audits.get(partition)?.markFile?.isWithdrawn()) this.release(partition);
    const audit =
      audits.get(partition) ?? (await PartitionAudit.start(this.deployment, partition, extent, this.options));
    audits.set(partition, audit);
    const report = await audit.audit(extent);
    // A whole audit has found a difference meanwhile, perhaps before the mark that this one began from.
    return (await audit.markFile?.isWithdrawn())
      ? this.auditPartition(partition, await Extent.of(this.deployment))
      : report;
  }

  /** Lets go of the partition's book. */
  release(partition: number): void {
    this.audits.delete(partition);
  }

  /** One report from those of the partitions, wherever they were made. */
  async join(reports: readonly PartitionReport[]): Promise<AuditReport> {
    const { deployment } = this;
    const parts = reports.toSorted((a, b) => a.partition - b.partition);
    const ends = await deployment.ends('journal', 'written');
    const isBehind = parts.some(({ partition, offset }) => (ends[partition] ?? 0) > offset);
    const lacking = deployment.partitions.filter(
      (each) => !parts.some(({ partition }) => partition === each),
    );
    const notes = [
      ...(isBehind ? [BEHIND] : []),
      ...lacking.map((partition) => `Partition ${partition} has not been audited yet`),
      ...parts.flatMap((part) => part.notes),
    ];
    const unmatched = isBehind ? undefined : await this.unmatched.first(parts);
    const findings = [...parts.flatMap((part) => part.findings), ...(unmatched ? [unmatched] : [])];
    const totals = new ControlTotals();
    for (const part of parts) totals.include(part.totals);
    return {
      ...reportOf(parts, findings, notes, totals),
      resumed: parts.flatMap(({ partition, before }) => (before.facts > 0 ? { partition, ...before } : [])),
    };
  }
}

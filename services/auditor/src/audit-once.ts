import { availableParallelism } from 'node:os';
import type { AuditReport } from '@exdate/history';
import type { Deployment } from '@exdate/runtime';
import { Auditor } from './auditor.ts';
import { ChildAuditor, type LogAddress } from './child-auditor.ts';
import { Extent } from './extent.ts';
import { MarkFile } from './mark-file.ts';
import type { AuditOptions } from './partition-audit.ts';
import type { PartitionReport } from './report.ts';

export interface Division {
  /** For the other processes to open. */
  readonly address: LogAddress;
  /** With this one. By default one for each core, as far as there is work for them. */
  readonly processes?: number;
  /** Told why a partition that another process had is audited in this one. */
  readonly onFailure: (partition: number, cause: string) => void;
}

/** Fewer are replayed in about the time that a process takes to start and to compile its code. */
const FACTS_FOR_A_PROCESS = 25_000;

/** One audit, which holds one partition's book at a time in each process. */
export async function auditOnce(
  deployment: Deployment,
  options: AuditOptions = {},
  division?: Division,
): Promise<AuditReport> {
  const auditor = new Auditor(deployment, options);
  const extent = await Extent.of(deployment);
  const work = await factsToReplay(deployment, extent, options.marks);
  // The largest first, so that the processes end at about the same time.
  const queue = deployment.partitions.sort((a, b) => (work[b] ?? 0) - (work[a] ?? 0));
  const parts: PartitionReport[] = [];

  async function auditHere(): Promise<void> {
    for (let partition; (partition = queue.shift()) !== undefined;) {
      parts.push(await auditor.auditPartition(partition, extent));
      auditor.release(partition);
    }
  }

  async function auditIn(child: ChildAuditor, partition: number | undefined): Promise<void> {
    for (; partition !== undefined; partition = queue.shift()) {
      const answer = await child.audit(partition);
      if ('failed' in answer) {
        // If the cause is in the log, it comes again here, as the error that it is.
        if (!child.isStopped) division?.onFailure(partition, answer.failed);
        queue.push(partition);
        break;
      }
      parts.push(answer.report);
    }
    child.stop();
  }

  const { prefix } = deployment;
  const { marks, settleMs, signal } = options;
  const children = division
    ? Array.from(
        { length: Math.min(division.processes ?? processesFor(work), queue.length) - 1 },
        () => new ChildAuditor({ address: division.address, prefix, marks, settleMs }, signal),
      )
    : [];
  try {
    await Promise.all([auditHere(), ...children.map((child) => auditIn(child, queue.shift()))]);
    await auditHere();
  } finally {
    for (const child of children) child.stop();
  }
  return auditor.join(parts);
}

/** After a whole audit. An auditor that went on from these marks would not see what it found, and would report clean. */
export async function withdrawMarks(
  deployment: Deployment,
  marks: string,
  { findings }: AuditReport,
): Promise<void> {
  for (const { partition } of findings) {
    // A finding on `rejects` names that topic's partition, of which there are twice as many.
    await new MarkFile(deployment, marks, partition % deployment.layout.partitions).withdraw();
  }
}

/** By partition, and roughly. */
function factsToReplay(deployment: Deployment, extent: Extent, marks: string | undefined): Promise<number[]> {
  return Promise.all(
    deployment.partitions.map(async (partition) => {
      const from = marks === undefined ? 0 : await new MarkFile(deployment, marks, partition).claimedOffset();
      return Math.max(0, extent.progressOf(partition) - from);
    }),
  );
}

/** The largest partition is one process's work in any case. */
function processesFor(work: readonly number[]): number {
  const rest = work.reduce((sum, facts) => sum + facts, 0) - Math.max(...work);
  return Math.min(availableParallelism(), 1 + Math.floor(rest / FACTS_FOR_A_PROCESS));
}

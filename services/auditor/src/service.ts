import { setTimeout } from 'node:timers/promises';
import type { AuditReport } from '@exdate/history';
import type { Deployment, Monitor, Running } from '@exdate/runtime';
import { Auditor } from './auditor.ts';
import { Extent } from './extent.ts';
import { Members } from './members.ts';
import type { PartitionReport } from './report.ts';

export interface AuditorSettings extends Running {
  /** For this deployment's marks. The auditors that have the same one share the partitions. */
  readonly folder: string;
  readonly everyMs: number;
  /** How long a silent auditor keeps its partitions. */
  readonly timeoutMs?: number;
  readonly onReport: (report: AuditReport) => Promise<void>;
}

const TIMEOUT_MS = 30_000;
const BEATS_IN_TIMEOUT = 30;

/** Audits at once, and then again at each interval and whenever its partitions change, replaying only what is new. */
export async function runAuditor(deployment: Deployment, settings: AuditorSettings): Promise<void> {
  const { monitor, folder, everyMs, timeoutMs = TIMEOUT_MS, onReport } = settings;
  const ended = new AbortController();
  const signal = AbortSignal.any([settings.signal, ended.signal]);
  const auditor = new Auditor(deployment, { signal, marks: folder });
  const members = new Members(folder, timeoutMs);
  const beatMs = timeoutMs / BEATS_IN_TIMEOUT;
  const owned = (): number[] => deployment.partitions.filter((partition) => members.owns(partition));

  let hasWarned = false;
  function warnOnce(error: unknown): void {
    if (!hasWarned)
      monitor.log('warn', 'The state folder cannot be used, so this auditor shares no partitions', {
        cause: String(error),
      });
    hasWarned = true;
  }

  async function keepBeating(): Promise<void> {
    while (await setTimeout(beatMs, true, { signal }).catch(() => false))
      await members.beat().catch(warnOnce);
  }

  async function auditOwned(): Promise<PartitionReport[]> {
    const extent = await Extent.of(deployment);
    const parts: PartitionReport[] = [];
    // Asked for each partition, since auditors that start together find each other a moment later.
    for (const partition of deployment.partitions) {
      if (members.owns(partition)) parts.push(await auditor.auditPartition(partition, extent));
      else auditor.release(partition);
    }
    return parts;
  }

  async function report(): Promise<void> {
    const parts = await members.latest();
    // A finding does not wait for the other auditors. A clean report does.
    if (parts.length < deployment.layout.partitions && parts.every(({ findings }) => findings.length === 0))
      return;
    const joined = await auditor.join(parts);
    const whole = { ...joined, at: parts.reduce((oldest, { at }) => (at < oldest ? at : oldest), joined.at) };
    logAudit(whole, monitor);
    await onReport(whole);
  }

  await members.beat().catch(warnOnce);
  const beating = keepBeating();
  try {
    for (let before: string | undefined; ;) {
      const parts = await auditOwned();
      const partitions = parts.map(({ partition }) => partition);
      if (String(partitions) !== before) monitor.log('info', 'Auditing', { service: 'auditor', partitions });
      before = String(partitions);
      await members.post(parts).catch(warnOnce);
      await members.beat().catch(warnOnce);
      await report();
      const due = performance.now() + everyMs;
      while (performance.now() < due && String(owned()) === before)
        await setTimeout(Math.min(beatMs, due - performance.now()), undefined, { signal });
    }
  } catch (error) {
    if (!signal.aborted) throw error;
  } finally {
    ended.abort();
    await beating;
    await members.leave().catch(warnOnce);
  }
}

export function logAudit(report: AuditReport, monitor: Monitor): void {
  const { clean, facts, results, resumed, findings, notes } = report;
  monitor.gauge('audit_clean', {}, Number(clean));
  monitor.log(clean ? 'info' : 'error', clean ? 'Audit clean' : 'Audit found a difference', {
    service: 'auditor',
    facts,
    results,
    resumed,
    findings,
    notes,
  });
}

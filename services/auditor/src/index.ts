import { setTimeout } from 'node:timers/promises';
import type { AuditReport } from '@exdate/history';
import type { Deployment, Monitor, Running } from '@exdate/runtime';
import { Auditor } from './auditor.ts';

export { auditArchive } from './audit-archive.ts';
export { Auditor, type AuditOptions } from './auditor.ts';

export interface AuditorSettings extends Running {
  readonly everyMs: number;
  readonly onReport: (report: AuditReport) => Promise<void>;
}

/** Audits at once, and then again at each interval, replaying only what is new. */
export async function runAuditor(
  deployment: Deployment,
  { monitor, signal, everyMs, onReport }: AuditorSettings,
): Promise<void> {
  const auditor = new Auditor(deployment, { signal });
  try {
    for (;;) {
      const report = await auditor.audit();
      logAudit(report, monitor);
      await onReport(report);
      await setTimeout(everyMs, undefined, { signal });
    }
  } catch (error) {
    if (!signal.aborted) throw error;
  }
}

export function logAudit({ clean, facts, results, findings, notes }: AuditReport, monitor: Monitor): void {
  monitor.gauge('audit_clean', {}, Number(clean));
  monitor.log(clean ? 'info' : 'error', clean ? 'Audit clean' : 'Audit found a difference', {
    service: 'auditor',
    facts,
    results,
    findings,
    notes,
  });
}

import { setTimeout } from 'node:timers/promises';
import { runAdjuster } from '@exdate/adjuster';
import { auditOnce, logAudit, runAuditor } from '@exdate/auditor';
import type { ConsoleSettings } from '@exdate/console';
import { saveAuditReport, type AuditReport } from '@exdate/history';
import { runIntake } from '@exdate/intake';
import {
  ClusterWatch,
  lagOf,
  type Deployment,
  type Running,
  type Service,
  type ServiceMonitor,
} from '@exdate/runtime';
import { VERSION } from '../release.ts';
import { stateFolders, type Connection } from './connect.ts';
import { caughtUp } from './until-idle.ts';

export const SERVICES = ['intake', 'adjuster', 'auditor', 'console'] as const;
export type ServiceName = (typeof SERVICES)[number];

export interface ServiceFlags extends ConsoleSettings {
  readonly untilIdle?: boolean;
  readonly port?: number;
  readonly stateDir?: string;
  readonly auditEvery: number;
  readonly checkEvery: number;
}

const LAG_EVERY_MS = 2_000;

/** Runs services side by side. If one fails they all stop. False when a last audit found a difference. */
export async function runServices(
  deployment: Deployment,
  connection: Connection,
  services: readonly ServiceName[],
  flags: ServiceFlags,
  monitor: ServiceMonitor,
  stop: AbortSignal,
): Promise<boolean> {
  const done = new AbortController();
  const running = { monitor, signal: AbortSignal.any([stop, done.signal]) };
  const { cache, auditFile, auditFolder } = stateFolders(connection, deployment, flags.stateDir);
  const onReport = (report: AuditReport): Promise<void> =>
    saveAuditReport(auditFile, report).catch((error: unknown) =>
      monitor.log('warn', 'The audit report could not be saved', { cause: String(error) }),
    );
  const workers = services.filter((service) => service === 'intake' || service === 'adjuster');
  // Loaded on demand, so that the other commands do not pay for a web server.
  const theConsole = services.includes('console') ? await import('@exdate/console') : undefined;
  const model = { ...running, address: connection, cache };

  const jobs: Promise<void>[] = [];
  if (workers.length > 0 && deployment.log.admin) {
    const watch = new ClusterWatch(deployment, monitor);
    await watch.checkTopics();
    jobs.push(watch.run(flags.checkEvery * 1000, running.signal));
  }
  if (services.includes('intake')) jobs.push(runIntake(deployment, running));
  if (services.includes('adjuster')) jobs.push(runAdjuster(deployment, running));
  if (flags.untilIdle) {
    jobs.push(
      theConsole?.updateReadModel(deployment, model) ??
        caughtUp(deployment, workers, () => !monitor.isReady, running.signal),
    );
  } else {
    if (services.includes('auditor'))
      jobs.push(
        runAuditor(deployment, {
          ...running,
          folder: auditFolder,
          everyMs: flags.auditEvery * 1000,
          onReport,
        }),
      );
    if (theConsole)
      jobs.push(theConsole.runConsole(deployment, { ...flags, ...model, auditFile, release: VERSION }));
    if (flags.port !== undefined || theConsole) jobs.push(watchLag(deployment, workers, running));
  }
  const outcomes = await Promise.allSettled(jobs.map((job) => job.finally(() => done.abort())));
  for (const outcome of outcomes) if (outcome.status === 'rejected') throw outcome.reason;

  if (!flags.untilIdle || stop.aborted || !services.includes('auditor')) return true;
  const report = await auditOnce(
    deployment,
    { signal: stop, marks: auditFolder },
    {
      address: connection,
      onFailure: (partition, cause) =>
        monitor.log('warn', 'Another process could not audit a partition, so this one does', {
          partition,
          cause,
        }),
    },
  );
  logAudit(report, monitor);
  await onReport(report);
  return report.clean;
}

async function watchLag(
  deployment: Deployment,
  services: readonly Service[],
  { monitor, signal }: Running,
): Promise<void> {
  while (!signal.aborted) {
    for (const service of services)
      monitor.gauge('lag_records', { service }, await lagOf(deployment, service));
    await setTimeout(LAG_EVERY_MS, undefined, { signal }).catch(() => undefined);
  }
}

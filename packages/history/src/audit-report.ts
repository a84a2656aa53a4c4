import { mkdir, readFile, rename, writeFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import type { ControlTotal } from './control-totals.ts';

/** The first thing in a partition that differs from its replay. */
export interface Finding {
  readonly kind: 'altered' | 'missing' | 'added' | 'doubled';
  readonly topic: string;
  readonly partition: number;
  /** The record's key: for a result, its id. */
  readonly id: string;
  readonly detail: string;
}

export interface AuditReport {
  readonly clean: boolean;
  /** When it ended, as an ISO timestamp. */
  readonly at: string;
  readonly facts: number;
  readonly results: number;
  readonly partitions: readonly {
    readonly partition: number;
    readonly facts: number;
    readonly seals: number;
    readonly digest: string;
  }[];
  readonly findings: readonly Finding[];
  /** What could not be checked this time, and why. */
  readonly notes: readonly string[];
  readonly totals: readonly ControlTotal[];
}

/** The auditor may only read the log, so it leaves its report for the console in a file. */
export async function saveAuditReport(file: string, report: AuditReport): Promise<void> {
  await mkdir(dirname(file), { recursive: true });
  await writeFile(`${file}.${process.pid}.part`, JSON.stringify(report));
  await rename(`${file}.${process.pid}.part`, file);
}

export async function loadAuditReport(file: string): Promise<AuditReport | undefined> {
  try {
    return JSON.parse(await readFile(file, 'utf8')) as AuditReport;
  } catch {
    return undefined;
  }
}

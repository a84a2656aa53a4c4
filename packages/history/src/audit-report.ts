import { randomUUID } from 'node:crypto';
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
  /** When it ended, as an ISO timestamp. Where auditors share the partitions, the oldest of their times. */
  readonly at: string;
  readonly facts: number;
  readonly results: number;
  readonly partitions: readonly {
    readonly partition: number;
    readonly facts: number;
    readonly seals: number;
    readonly digest: string;
  }[];
  /**
   * The partitions that were not checked from their start. An earlier audit had verified each as far as this
   * seal and this many facts. A report of an earlier release lacks the field.
   */
  readonly resumed?: readonly { readonly partition: number; readonly seal: number; readonly facts: number }[];
  readonly findings: readonly Finding[];
  /** What could not be checked or used this time, and why. */
  readonly notes: readonly string[];
  readonly totals: readonly ControlTotal[];
}

/** Auditors in containers may share a folder, and all have the same process id. */
const WRITER = randomUUID();

/** The auditor may only read the log, so it leaves its report for the console in a file. */
export async function saveAuditReport(file: string, report: AuditReport): Promise<void> {
  await mkdir(dirname(file), { recursive: true });
  await writeFile(`${file}.${WRITER}.part`, JSON.stringify(report));
  await rename(`${file}.${WRITER}.part`, file);
}

export async function loadAuditReport(file: string): Promise<AuditReport | undefined> {
  try {
    return JSON.parse(await readFile(file, 'utf8')) as AuditReport;
  } catch {
    return undefined;
  }
}

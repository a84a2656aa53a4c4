import { randomUUID } from 'node:crypto';
import { readdir, readFile, rm, stat, utimes } from 'node:fs/promises';
import { join } from 'node:path';
import { replaceFile } from './replace-file.ts';
import type { PartitionReport } from './report.ts';

/** It ends a member's file name. Releases whose `PartitionReport` differs must not find each other. */
const ENDING = '.member-1';

/**
 * The auditors that share a folder. Each keeps a file there with its partitions' reports, and touches it to show
 * that it lives. A consumer group would need a right that an auditor does not have. Nothing is lost if two
 * audit one partition for a while, since they only read the log.
 */
export class Members {
  private readonly own = `${randomUUID()}${ENDING}`;
  private names = [this.own];
  private reports: readonly PartitionReport[] = [];

  constructor(
    private readonly folder: string,
    /** How long a silent member keeps its partitions. */
    private readonly timeoutMs: number,
  ) {}

  owns(partition: number): boolean {
    return this.names[partition % this.names.length] === this.own;
  }

  /** Shows that this member lives, and looks for the others. If it fails, this one is left with every partition. */
  async beat(): Promise<void> {
    const { folder, own } = this;
    try {
      const now = new Date();
      await utimes(join(folder, own), now, now).catch(() => this.post(this.reports));
      const others = (await readdir(folder)).filter((name) => name.endsWith(ENDING) && name !== own);
      const lives = await Promise.all(others.map((name) => this.lives(name)));
      this.names = [own, ...others.filter((_, at) => lives[at])].sort();
    } catch (error) {
      this.names = [own];
      throw error;
    }
  }

  post(reports: readonly PartitionReport[]): Promise<void> {
    this.reports = reports;
    return replaceFile(join(this.folder, this.own), JSON.stringify(reports));
  }

  /** The latest report of each partition that any member has one for. */
  async latest(): Promise<PartitionReport[]> {
    const others = await Promise.all(
      this.names.filter((name) => name !== this.own).map((name) => this.read(name)),
    );
    const all = [...others.flat(), ...this.reports].sort((a, b) => Date.parse(a.at) - Date.parse(b.at));
    return [...new Map(all.map((report) => [report.partition, report])).values()];
  }

  leave(): Promise<void> {
    return rm(join(this.folder, this.own), { force: true });
  }

  /** A member that was only frozen writes its file again. */
  private async lives(name: string): Promise<boolean> {
    const file = join(this.folder, name);
    const found = await stat(file).catch(() => undefined);
    if (found && Math.abs(Date.now() - found.mtimeMs) <= this.timeoutMs) return true;
    await rm(file, { force: true }).catch(() => undefined);
    return false;
  }

  /** None from a member that has just left. */
  private async read(name: string): Promise<PartitionReport[]> {
    try {
      return JSON.parse(await readFile(join(this.folder, name), 'utf8')) as PartitionReport[];
    } catch {
      return [];
    }
  }
}

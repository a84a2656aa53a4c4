import { randomUUID } from 'node:crypto';
import { access, open, readFile, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { UnusableState, type Saved } from '@exdate/history';
import { decodeRecord, Unreadable } from '@exdate/messages';
import type { Deployment } from '@exdate/runtime';
import { AUDITED, type Extent } from './extent.ts';
import {
  offsetIn,
  packMark,
  packReplay,
  unpackMark,
  type Mark,
  type MarkOwner,
  type PackedReplay,
  type Tally,
} from './mark-format.ts';
import { isAbsence, replaceFile } from './replace-file.ts';

const HEADING_BYTES = 256;

/** Where one partition's mark is kept. The auditor may only read the log, so that is a file of its own. */
export class MarkFile {
  private readonly owner: MarkOwner;
  private readonly file: string;
  private isInUse = false;
  /** The last one when the mark was loaded. */
  private withdrawal: string | undefined;

  constructor(
    private readonly deployment: Deployment,
    folder: string,
    partition: number,
  ) {
    this.owner = { deploymentId: deployment.layout.id, partition };
    this.file = join(folder, `${partition}.mark`);
  }

  /** The mark, if there is one that this log bears out. Otherwise it may give a note. */
  async load(extent: Extent): Promise<{ mark?: Mark; note?: string }> {
    const passedOver = (reason: string): { note: string } => ({
      note: `Partition ${this.owner.partition} was checked from its start. Its mark, ${this.file}, was passed over: ${reason}`,
    });
    let mark: Mark;
    this.withdrawal = await this.lastWithdrawal();
    try {
      mark = await unpackMark(await readFile(this.file), this.owner);
    } catch (error) {
      if (isAbsence(error)) return {};
      if (error instanceof UnusableState || (error instanceof Error && 'syscall' in error))
        return passedOver(error.message);
      throw error;
    }
    if (mark.tally.withdrawal !== this.withdrawal) return {};
    const reason = await this.whyStale(mark, extent);
    this.isInUse = reason === undefined;
    return reason === undefined ? { mark } : passedOver(reason);
  }

  /** How far the journal need not be read, going by the mark's own word. */
  async claimedOffset(): Promise<number> {
    try {
      const handle = await open(this.file);
      const { buffer } = await handle.read(Buffer.alloc(HEADING_BYTES)).finally(() => handle.close());
      return offsetIn(buffer);
    } catch {
      return 0;
    }
  }

  pack(saved: Saved): Promise<PackedReplay> {
    return packReplay(this.owner, saved);
  }

  /** Returns a note if it cannot. */
  async save(replay: PackedReplay, tally: Tally): Promise<string | undefined> {
    try {
      await replaceFile(this.file, packMark(replay, { ...tally, withdrawal: this.withdrawal }));
      this.isInUse = true;
      return undefined;
    } catch (error) {
      return `No mark could be kept for partition ${this.owner.partition}, so the next auditor will check more of it: ${(error as Error).message}`;
    }
  }

  /** An audit that is under way may write its mark again, so each mark names the withdrawal that it came after. */
  async withdraw(): Promise<void> {
    await replaceFile(`${this.file}.withdrawn`, [Buffer.from(randomUUID())]);
    await rm(this.file, { force: true });
  }

  /** True if the mark has been withdrawn since it was loaded, or deleted since it was loaded or saved. */
  async isWithdrawn(): Promise<boolean> {
    if ((await this.lastWithdrawal()) !== this.withdrawal) return true;
    return this.isInUse && access(this.file).then(() => false, isAbsence);
  }

  private lastWithdrawal(): Promise<string | undefined> {
    return readFile(`${this.file}.withdrawn`, 'utf8').catch(() => undefined);
  }

  private async whyStale({ saved, tally }: Mark, extent: Extent): Promise<string | undefined> {
    const { deployment } = this;
    const { partition } = this.owner;
    if (deployment.replacementFindings.length > 0) return 'some topics are not the ones that were set up';
    const isAhead =
      saved.offset > extent.progressOf(partition) ||
      AUDITED.some((topic) => (tally.topics[topic]?.offset ?? 0) > extent.endOf(topic, partition));
    if (isAhead) return 'it is ahead of the log';
    return (await this.digestBefore(tally.topics.seals?.offset ?? 0)) === saved.link.digest
      ? undefined
      : `seal ${saved.link.number} is not published as it was verified`;
  }

  private async digestBefore(until: number): Promise<string | undefined> {
    const { deployment } = this;
    for await (const { records } of deployment.read('seals', this.owner.partition, {
      from: until - 1,
      until,
    })) {
      try {
        const value = records[0]?.value;
        if (value) return decodeRecord(deployment.schemas, 'seals', value).digest;
      } catch (error) {
        if (!(error instanceof Unreadable)) throw error;
      }
    }
    return undefined;
  }
}

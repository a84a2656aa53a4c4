import type { BookOptions } from '@exdate/book';
import {
  LogUnavailable,
  readRange,
  type BlobStore,
  type Cursor,
  type HealthFinding,
  type Log,
  type Page,
} from '@exdate/log';
import { CATALOGUE, entryOf, type Layout, type SchemaSet, type Topic } from '@exdate/messages';
import { assumedLayout, readLayoutTopic, type LayoutTopic } from './layout-topic.ts';
import { isSetAside, notedIds, type Note, type NotedTopic } from './notes.ts';
import { ARCHIVE_AND_RESTORE, deleted, layoutLost, needsSetup, notSetUp, refuseFaults } from './refusals.ts';
import { registryFindings } from './registry-check.ts';
import { schemaNotes, schemasOf } from './stored-schemas.ts';
import { looksStray, StrayRecord, whyStray, withMirrorOffsets, withoutSetAside } from './stray-records.ts';
import { hasCommitted, lostTopics, replacedTopics, replacementFindings } from './topic-identity.ts';

export type Service = 'intake' | 'adjuster';

/** What opening a deployment found. */
interface Found {
  /** Topics that were deleted, or came with a later release than the one that set the log up. They read as empty. */
  readonly absent: ReadonlySet<Topic>;
  readonly notes: readonly Note[];
  /** Those of Exdate's own topics that are not the ones that were set up. */
  readonly replaced: readonly NotedTopic[];
}

/** The progress is kept in these topics, points into them, or is checked against them. */
const UNDER_PROGRESS: readonly NotedTopic[] = ['layout', 'journal', 'seals', 'progress'];

/** It holds only a cache, so it is not in the catalogue: nothing stops when it is lost, or may not be used. */
export function checkpointTopic(prefix: string): string {
  return `${prefix}.checkpoints`;
}

/** One installation of Exdate on a log: its topics, its fixed partition count and its schema ids. */
export class Deployment {
  private readonly names: ReadonlyMap<Topic, string>;

  constructor(
    readonly log: Log,
    readonly prefix: string,
    readonly layout: Layout,
    readonly schemas: SchemaSet,
    private found: Found = { absent: new Set(), notes: [], replaced: [] },
  ) {
    this.names = new Map(CATALOGUE.map(({ topic }) => [topic, `${prefix}.${topic}`]));
  }

  /**
   * A writer needs the topics that were set up, and this release's schemas in the registry under the ids
   * that the log has noted. A reader does with whatever wrote the records.
   */
  static async open(log: Log, prefix: string, access: 'read' | 'write'): Promise<Deployment> {
    const stored = await readLayoutTopic(log, prefix);
    if (stored) return Deployment.openOn(log, prefix, access, stored);
    throw (await hasCommitted(log, `${prefix}.journal`)) ? layoutLost(prefix) : notSetUp(prefix);
  }

  /** For an archive of a journal that has outlived its `layout`. The seals will tell if the edition is wrong. */
  static async openWithoutLayout(log: Log, prefix: string, firstEdition: number): Promise<Deployment> {
    const stored = (await readLayoutTopic(log, prefix)) ?? (await assumedLayout(log, prefix, firstEdition));
    return Deployment.openOn(log, prefix, 'read', stored);
  }

  private static async openOn(
    log: Log,
    prefix: string,
    access: 'read' | 'write',
    stored: LayoutTopic,
  ): Promise<Deployment> {
    const { layout } = stored;
    const schemas = await schemasOf(log, prefix, stored);
    const replaced = await lostTopics(log, prefix, stored);
    const notes = replaced.includes('layout')
      ? await withMirrorOffsets(log, prefix, stored.notes)
      : stored.notes;
    if (access === 'write') {
      refuseFaults(replacementFindings(prefix, replaced));
      const isUnnoted = log.admin !== undefined && notes.length === 0;
      if (isUnnoted || CATALOGUE.some(({ topic }) => schemas.idOf(topic) === 0)) throw needsSetup(prefix);
      refuseFaults(await registryFindings(log, prefix, schemaNotes(notes)));
    }
    const absent = new Set<Topic>();
    await Promise.all(
      CATALOGUE.map(async ({ topic, partitions, since = 1 }) => {
        const [found, fixed] = [
          await log.partitionCount(`${prefix}.${topic}`),
          partitions(layout.partitions),
        ];
        if (found === undefined) {
          const wasSetUp = notedIds(notes).has(topic);
          if (!wasSetUp && since <= layout.first_edition && !stored.isPlain) throw notSetUp(prefix);
          if (access === 'write') throw wasSetUp ? deleted(`${prefix}.${topic}`) : needsSetup(prefix);
          return void absent.add(topic);
        }
        // Exdate writes to no partition that was added, and a reader needs no input.
        if (found === fixed || (access === 'read' && (found > fixed || topic.startsWith('in.')))) return;
        throw new LogUnavailable(
          `${prefix}.${topic} has ${found} partitions, but was set up with ${fixed}. The partition count is fixed, because it decides where each contract's history lies. ${ARCHIVE_AND_RESTORE}`,
        );
      }),
    );
    return new Deployment(log, prefix, layout, schemas, { absent, notes, replaced });
  }

  get notes(): readonly Note[] {
    return this.found.notes;
  }

  /** What was wrong with the identity of Exdate's own topics when they were opened. */
  get replacementFindings(): HealthFinding[] {
    return replacementFindings(this.prefix, this.found.replaced);
  }

  get isMirror(): boolean {
    return this.found.replaced.includes('layout');
  }

  /** False where `progress` would refuse. */
  get hasProgress(): boolean {
    return !this.found.replaced.some((topic) => UNDER_PROGRESS.includes(topic));
  }

  has(topic: Topic): boolean {
    return !this.found.absent.has(topic);
  }

  /** Asks the broker which of these topics are not the ones that were set up. */
  replaced(topics: readonly NotedTopic[]): Promise<NotedTopic[]> {
    return this.isMirror
      ? Promise.resolve([...topics])
      : replacedTopics(this.log, this.prefix, this.notes, topics);
  }

  get checkpoints(): BlobStore {
    return this.log.blobs(checkpointTopic(this.prefix));
  }

  get partitions(): number[] {
    return Array.from({ length: this.layout.partitions }, (_, partition) => partition);
  }

  /** What a partition's book must be told before its first fact. */
  bookOptions(partition: number): Omit<BookOptions, 'editions'> {
    return { partition, partitions: this.layout.partitions, firstEdition: this.layout.first_edition };
  }

  /** For a replay, which may have to read its partition's earlier facts again. */
  replayOptions(
    partition: number,
  ): Omit<BookOptions, 'editions'> & { journal: () => AsyncIterable<(Buffer | null)[]> } {
    const read = (): AsyncIterable<Page> => this.read('journal', partition);
    async function* journal(): AsyncIterable<(Buffer | null)[]> {
      for await (const { records } of read()) yield records.map(({ value }) => value);
    }
    return { ...this.bookOptions(partition), journal };
  }

  name(topic: Topic): string {
    return this.names.get(topic) ?? `${this.prefix}.${topic}`;
  }

  group(service: Service): string {
    return `${this.prefix}.${service}`;
  }

  cursor(topic: Topic, partition: number, offset: number): Cursor {
    return { topic: this.name(topic), partition, offset };
  }

  async ends(topic: Topic, kind: 'stable' | 'written' = 'stable'): Promise<number[]> {
    return this.has(topic) ? this.asSetUp(topic, await this.log.ends(this.name(topic), kind)) : [];
  }

  async progress(service: Service, topic: Topic): Promise<number[]> {
    if (!this.hasProgress) refuseFaults(this.replacementFindings);
    return this.has(topic)
      ? this.asSetUp(topic, await this.log.progress(this.group(service), this.name(topic)))
      : [];
  }

  private asSetUp(topic: Topic, byPartition: number[]): number[] {
    return byPartition.slice(0, entryOf(topic).partitions(this.layout.partitions));
  }

  /** A partition's committed records, by default all that stand now, ready to decode. */
  async *read(topic: Topic, partition: number, range: Range = {}): AsyncIterable<Page> {
    const end = range.until ?? (await this.ends(topic))[partition] ?? 0;
    for await (const page of readRange(
      this.log,
      this.cursor(topic, partition, range.from ?? 0),
      end,
      range.signal,
    )) {
      yield await this.prepare(topic, partition, page);
    }
  }

  /** Makes a page ready to decode. One of the journal loses the records that are set aside, and throws for a stray. */
  async prepare(topic: Topic, partition: number, page: Page): Promise<Page> {
    const { schemas, isMirror } = this;
    const remaining = (): Page['records'] =>
      topic === 'journal' ? withoutSetAside(page.records, partition, this.notes) : page.records;
    const records = remaining();
    await schemas.prepare(topic, records);
    if (topic !== 'journal' || !records.some((record) => looksStray(schemas, page, record, isMirror)))
      return { records, next: page.next };

    // The progress first: the adjuster passes a stray only after the note that sets it aside.
    const applied = this.hasProgress ? ((await this.progress('adjuster', topic))[partition] ?? 0) : 0;
    const notes = isMirror ? this.notes : ((await readLayoutTopic(this.log, this.prefix))?.notes ?? []);
    // The topics' ids stay as they were found, since this process's offsets belong to those.
    this.found = {
      ...this.found,
      notes: [...this.notes.filter((note) => !isSetAside(note)), ...notes.filter(isSetAside)],
    };
    // What the adjuster has applied is sealed, whoever wrote it, and is for the auditor to judge.
    const stray = remaining().find(
      (record) => record.offset >= applied && looksStray(schemas, page, record, isMirror),
    );
    if (stray) throw new StrayRecord(this.name(topic), partition, stray.offset, whyStray(schemas, stray));
    return { records: remaining(), next: page.next };
  }
}

export interface Range {
  readonly from?: number;
  readonly until?: number;
  readonly signal?: AbortSignal;
}

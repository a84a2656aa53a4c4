import type { LogAdmin, Operation, Resource, TopicSpec } from './admin.ts';

export type { TopicSpec };

/** An append-only log of partitioned topics. Kafka and SQLite both stand behind it. */
export interface Log {
  readonly schemas: SchemaStore;
  /** Only on a cluster. Nobody but Exdate manages an embedded log. */
  readonly admin?: LogAdmin;

  /** Creates the topics that are missing, and resolves once they can be used. */
  createTopics(topics: readonly TopicSpec[]): Promise<void>;

  /** Undefined when there is no such topic. */
  partitionCount(topic: string): Promise<number | undefined>;

  /**
   * The offset after the last record, by partition. `stable` stops at the first open transaction, so
   * it can be read at once; `written` counts everything, so a read may have to wait to reach it.
   */
  ends(topic: string, kind: 'stable' | 'written'): Promise<number[]>;

  /**
   * One page of committed records for each cursor, in the cursors' order. Waits up to `waitMs` when
   * there is nothing new. Needs read access only. Throws `HistoryLost` for an offset out of range.
   */
  read(cursors: readonly Cursor[], waitMs?: number): Promise<Page[]>;

  /** Where a group has committed to, by partition; 0 where it never has. */
  progress(group: string, topic: string): Promise<number[]>;

  /**
   * Becomes the only writer under a name. By the time this resolves the last holder is fenced and its
   * open transaction is settled, so `progress` can be trusted.
   */
  claim(name: string): Promise<Writer>;

  /**
   * Divides a topic's partition numbers among the processes of a group, and runs `work` on each one
   * owned here until its signal aborts. Work that fails with `WriterLost` starts again if the
   * partition is still owned; any other failure stops the rest and rejects.
   */
  share(sharing: Sharing): Promise<void>;

  /** The blobs in a topic that was created from `blobTopic`. Without that topic there are none. */
  blobs(topic: string): BlobStore;

  close(): Promise<void>;
}

export interface Cursor {
  readonly topic: string;
  readonly partition: number;
  readonly offset: number;
}

export interface LogRecord {
  readonly offset: number;
  readonly key: Buffer | null;
  readonly value: Buffer | null;
  /** Why the record's batch could not be unpacked. Its key and value are then null. */
  readonly unreadable?: string;
  /** The record's headers in Kafka's encoding, if it has any. `headerNames` reads them. */
  readonly headers?: Buffer;
}

export interface Page {
  readonly records: readonly LogRecord[];
  /** Where to read next. It can move with no records, because commit markers take offsets. */
  readonly next: number;
  /** The stretches of offsets that were written outside any transaction, if there are any. No `Writer` does that. */
  readonly plain?: readonly { readonly from: number; readonly until: number }[];
}

export function isPlain({ plain }: Page, { offset }: LogRecord): boolean {
  return plain?.some(({ from, until }) => from <= offset && offset < until) ?? false;
}

/** One transaction after another. After any failure the writer is dead: claim a new one. */
export interface Writer {
  /** Copies the bytes before it returns, so the caller may reuse its buffer. */
  append(topic: string, partition: number, key: string | Buffer | null, value: Buffer | null): void;

  /** True when enough is buffered that the caller should `flush` before appending more. */
  readonly full: boolean;

  /** Moves buffered records out of memory. They stay invisible until the commit. */
  flush(): Promise<void>;

  /** Makes the records and the group's progress visible together, or neither. */
  commit(progress?: Progress): Promise<void>;

  /** Abandons whatever is not committed. Never throws. */
  close(): Promise<void>;
}

export interface Progress {
  readonly group: string;
  readonly cursors: readonly Cursor[];
}

export interface Sharing {
  readonly group: string;
  readonly topic: string;
  /** Aborting it stops the work, leaves the group and resolves `share`. */
  readonly signal: AbortSignal;
  readonly work: (partition: number, signal: AbortSignal) => Promise<void>;
}

/**
 * Large values that replace each other, by partition and name. Only the last under a name takes room.
 * A blob that is replaced while it is read may come back short or mixed, so it needs checksums of its own.
 */
export interface BlobStore {
  /** By name. They are read without the blobs. */
  labels(partition: number): Promise<Map<string, string>>;
  read(partition: number, name: string): AsyncIterable<Buffer>;
  /** All of it or nothing, in a transaction of the writer named. Each part must fit in a record. */
  write(partition: number, blob: LabelledBlob, writer: string): Promise<void>;
}

export interface LabelledBlob {
  readonly name: string;
  readonly label: string;
  readonly parts: readonly Buffer[];
}

export interface SchemaStore {
  /** Safe to repeat. The subject is backward-transitive. */
  register(subject: string, schema: string): Promise<number>;
  /** The id of exactly this schema under the subject, if it is registered. Read-only. */
  idOf(subject: string, schema: string): Promise<number | undefined>;
  /**
   * A schema that needs no other. Undefined only when the store answers that there is no such id; an outage
   * is waited out. Throws `SchemaWithheld` if this one schema cannot be had.
   */
  schemaOf(id: number): Promise<string | undefined>;
}

/** The writer was fenced, or a write's outcome is unknown. State built on it must be discarded. */
export class WriterLost extends Error {
  override readonly name = 'WriterLost';
}

/** Records that should be there are gone, for instance through retention. */
export class HistoryLost extends Error {
  override readonly name = 'HistoryLost';
}

/** The log cannot be opened or reached, or refuses these credentials. The message is for the user. */
export class LogUnavailable extends Error {
  override readonly name = 'LogUnavailable';
}

/** The broker's ACLs do not allow a request. */
export class MissingRight extends LogUnavailable {
  constructor(operation: Operation, { kind, name }: Resource) {
    super(`This user lacks the right ${operation} on the ${kind} ${name}. Grant it in the broker's ACLs.`);
  }
}

/** The registry serves other requests, but not the one for this schema. */
export class SchemaWithheld extends LogUnavailable {}

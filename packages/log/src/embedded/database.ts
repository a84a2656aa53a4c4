import { existsSync, mkdirSync } from 'node:fs';
import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { LogUnavailable } from '../log.ts';
import { logClosed } from '../refusals.ts';
import { APPLICATION_ID, FORMAT_VERSION, TABLES } from './tables.ts';

export interface EmbeddedOptions {
  /** Needs no write access, and refuses every write. */
  readonly readOnly?: boolean;
  /** Makes the directory and the log if they are missing. */
  readonly create?: boolean;
  /**
   * For a log that is thrown away after a crash: each page is written once, and nothing waits for the disk.
   * Whoever keeps the file must sync it first.
   */
  readonly scratch?: boolean;
}

/** Every transaction is short, so a lock held this long belongs to a frozen process. */
const BUSY_TIMEOUT_MS = 60_000;

/** The SQLite file. Whatever goes wrong with it leaves here as a `LogUnavailable`. */
export class Database {
  readonly file: string;
  readonly readOnly: boolean;

  readonly #sqlite: Sqlite.Database;
  readonly #isScratch: boolean;
  readonly #statements = new Map<string, Sqlite.Statement>();

  constructor(directory: string, { readOnly = false, create = false, scratch = false }: EmbeddedOptions) {
    this.file = join(directory, 'log.sqlite');
    this.readOnly = readOnly;
    this.#isScratch = scratch;
    const mayCreate = create && !readOnly;
    if (!mayCreate && !existsSync(this.file)) throw new LogUnavailable(`There is no log in ${directory}.`);

    try {
      if (mayCreate) mkdirSync(directory, { recursive: true });
      this.#sqlite = new Sqlite(this.file, { readonly: readOnly, timeout: BUSY_TIMEOUT_MS });
    } catch (error) {
      throw new LogUnavailable(`Cannot open ${this.file}: ${(error as Error).message}.`, { cause: error });
    }
    try {
      this.#guarded(() => this.#prepareFile(mayCreate));
    } catch (error) {
      this.#sqlite.close();
      throw error;
    }
  }

  get<Row>(sql: string, ...values: unknown[]): Row | undefined {
    return this.#guarded(() => this.#statement(sql).get(...values) as Row | undefined);
  }

  all<Row>(sql: string, ...values: unknown[]): Row[] {
    return this.#guarded(() => this.#statement(sql).all(...values) as Row[]);
  }

  /** Returns the id of the row that was inserted, if one was. */
  run(sql: string, ...values: unknown[]): number {
    return this.#guarded(() => Number(this.#statement(sql).run(...values).lastInsertRowid));
  }

  /** Reads that see one moment, whatever other processes commit meanwhile. */
  snapshot<Result>(reads: () => Result): Result {
    return this.#guarded(() => this.#sqlite.transaction(reads).deferred());
  }

  /** A `lazy` transaction reaches the disk with the next `durable` one at the latest. */
  write<Result>(durability: 'durable' | 'lazy', writes: () => Result): Result {
    this.requireWritable();
    return this.#guarded(() => {
      const level = durability === 'durable' ? 'FULL' : 'NORMAL';
      this.#sqlite.pragma(`synchronous = ${this.#isScratch ? 'OFF' : level}`);
      return this.#sqlite.transaction(writes).immediate();
    });
  }

  requireWritable(): void {
    if (this.readOnly) throw new LogUnavailable(`${this.file} is open for reading only.`);
  }

  damaged(detail: string, cause?: unknown): LogUnavailable {
    return new LogUnavailable(`${this.file} is damaged: ${detail}. Restore it from a copy.`, { cause });
  }

  close(): void {
    if (!this.#sqlite.open) return;
    try {
      // A file left in write-ahead mode cannot be read without making two more beside it.
      this.#sqlite.pragma('busy_timeout = 0');
      if (!this.readOnly) this.#sqlite.pragma('journal_mode = DELETE');
    } catch {
      // Another process has the log open, and the last writer to leave does this.
    }
    this.#sqlite.close();
  }

  #prepareFile(mayCreate: boolean): void {
    const isBlank = (): boolean => this.get('SELECT 1 FROM sqlite_schema') === undefined;
    if (mayCreate && isBlank()) {
      this.#sqlite.pragma('page_size = 16384');
      this.write('durable', () => isBlank() && this.#sqlite.exec(TABLES));
    }
    if (this.#sqlite.pragma('application_id', { simple: true }) !== APPLICATION_ID) throw this.#foreign();
    const version = Number(this.#sqlite.pragma('user_version', { simple: true }));
    if (version > FORMAT_VERSION) {
      throw new LogUnavailable(
        `${this.file} is in format ${version}, and this Exdate reads format ${FORMAT_VERSION}. Upgrade Exdate.`,
      );
    }
    if (this.#isScratch) this.#sqlite.pragma('journal_mode = MEMORY');
    else if (!this.readOnly) this.#startWriteAheadLog();
  }

  /** SQLite does not wait for the lock that this change needs when two processes want it at once. */
  #startWriteAheadLog(): void {
    const deadline = Date.now() + BUSY_TIMEOUT_MS;
    for (;;) {
      try {
        this.#sqlite.pragma('journal_mode = WAL');
        // The first read takes the lock that keeps a departing writer from changing the mode back.
        this.#sqlite.pragma('user_version');
        if (this.#sqlite.pragma('journal_mode', { simple: true }) === 'wal') return;
      } catch (error) {
        if (!isBusy(error)) throw error;
      }
      if (Date.now() > deadline) throw new LogUnavailable(`${this.file} is locked by another process.`);
    }
  }

  #statement(sql: string): Sqlite.Statement {
    const statement = this.#statements.get(sql) ?? this.#sqlite.prepare(sql);
    this.#statements.set(sql, statement);
    return statement;
  }

  #guarded<Result>(action: () => Result): Result {
    if (!this.#sqlite.open) throw logClosed();
    try {
      return action();
    } catch (error) {
      if (!(error instanceof Sqlite.SqliteError)) throw error;
      if (error.code === 'SQLITE_NOTADB') throw this.#foreign();
      if (error.code.startsWith('SQLITE_CORRUPT')) throw this.damaged(error.message, error);
      throw new LogUnavailable(`Cannot use ${this.file}: ${error.message}.`, { cause: error });
    }
  }

  #foreign(): LogUnavailable {
    return new LogUnavailable(`${this.file} is not an Exdate log.`);
  }
}

export function isBusy(error: unknown): boolean {
  return error instanceof Sqlite.SqliteError && error.code.startsWith('SQLITE_BUSY');
}

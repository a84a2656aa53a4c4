import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { LogUnavailable } from '../log.ts';
import { isBusy } from './database.ts';

/**
 * Takes a named lock and returns its release, or undefined while another holds it. The lock is an
 * open transaction on an empty file: the system ends it with the process, however that dies.
 */
export function tryLock(directory: string, name: string): (() => void) | undefined {
  const folder = join(directory, 'locks');
  let file: Sqlite.Database | undefined;
  try {
    mkdirSync(folder, { recursive: true });
    file = new Sqlite(join(folder, encodeURIComponent(name)), { timeout: 0 });
    file.pragma('journal_mode = MEMORY');
    return file.exec('BEGIN IMMEDIATE').close.bind(file);
  } catch (error) {
    file?.close();
    if (isBusy(error)) return undefined;
    throw new LogUnavailable(`Cannot take a lock in ${folder}: ${(error as Error).message}.`, {
      cause: error,
    });
  }
}

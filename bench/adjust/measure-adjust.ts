import { execFileSync } from 'node:child_process';
import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { writeBook, type seededBook } from '../kafka/book.ts';
import { exdate, launch, seconds } from '../kafka/processes.ts';
import { requireSameFigures } from './differences.ts';

const HERE = fileURLToPath(new URL('.', import.meta.url));

export interface AdjustFigures {
  /** Seconds. */
  readonly adjust: number;
  readonly adjustSql: number;
  /** The peak of `exdate adjust`, with all its threads, in MiB. */
  readonly adjustMemory: number;
}

/** Times `exdate adjust` and the SQL script on the same files, and throws unless their figures are equal. */
export async function measureAdjust(
  book: ReturnType<typeof seededBook>,
  folder: string,
): Promise<AdjustFigures> {
  if (!existsSync(join(HERE, 'node_modules/@duckdb/node-api')))
    execFileSync('npm', ['ci', '--no-audit', '--no-fund'], { cwd: HERE, stdio: ['ignore', 2, 2] });
  const files = mkdtempSync(join(folder, 'files-'));
  try {
    const flags = await writeBook(book, files);
    const adjustSql = await seconds(
      () => launch(process.execPath, [join(HERE, 'duckdb.js'), files, join(HERE, 'adjust.sql')]).ended,
    );
    const job = exdate(['adjust', ...flags, '--out', join(files, 'out')]);
    const adjust = await seconds(() => job.ended);
    await requireSameFigures(files, join(files, 'out'));
    return { adjust, adjustSql, adjustMemory: job.peak };
  } finally {
    rmSync(files, { recursive: true });
  }
}

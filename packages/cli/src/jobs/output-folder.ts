import { existsSync, readdirSync, rmdirSync, rmSync } from 'node:fs';
import { mkdir, mkdtemp, open, readdir, rename, rm } from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';

const LOG = 'log.sqlite';

/** Gives a job a scratch folder inside `out`. If the job fails, `out` is left as it was found. */
export async function inScratchFolder<Result>(
  out: string,
  job: (scratch: string) => Promise<Result>,
): Promise<Result> {
  const created = await mkdir(out, { recursive: true });
  const scratch = await mkdtemp(join(out, '.unfinished-'));
  // Also when the process is told to stop halfway.
  const clear = (): void => {
    rmSync(scratch, { recursive: true, force: true });
    if (created !== undefined) removeIfEmpty(resolve(out), resolve(created));
  };
  process.once('exit', clear);
  try {
    const result = await job(scratch);
    await rm(scratch, { recursive: true });
    return result;
  } catch (error) {
    clear();
    throw error;
  } finally {
    process.off('exit', clear);
  }
}

/** From a folder up to one above it. Another job may have put its own files there meanwhile. */
function removeIfEmpty(folder: string, last: string): void {
  if (readdirSync(folder).length > 0) return;
  rmdirSync(folder);
  if (folder !== last) removeIfEmpty(dirname(folder), last);
}

/**
 * A scratch log does not wait for the disk. This does, for all that has been committed to it. Nobody may be
 * writing to it, since closing the file ends this process's locks on it.
 */
export async function syncLog(scratch: string): Promise<void> {
  const file = await open(join(scratch, LOG), 'r+');
  try {
    await file.sync();
  } finally {
    await file.close();
  }
}

/** An earlier log may hold corrections that exist nowhere else, so it is moved aside. Returns where to. */
export async function installLog(scratch: string, out: string): Promise<string | undefined> {
  let aside: string | undefined;
  if (existsSync(join(out, LOG))) {
    for (let number = 1; aside === undefined || existsSync(aside); number++)
      aside = join(out, 'earlier-logs', String(number));
    await mkdir(aside, { recursive: true });
    for (const name of await readdir(out))
      if (name.startsWith(LOG)) await rename(join(out, name), join(aside, name));
  }
  await rename(join(scratch, LOG), join(out, LOG));
  return aside;
}

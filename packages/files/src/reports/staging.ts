import { mkdir, mkdtemp, readdir, rename, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { FileRefused } from '../file-refused.ts';

/**
 * Lets `write` fill a hidden folder, and moves its files into the directory only once all are complete.
 * So a failure leaves the earlier reports as they were.
 */
export async function staged(
  directory: string,
  write: (folder: string) => Promise<string[]>,
): Promise<string[]> {
  await mkdir(directory, { recursive: true });
  const folder = await mkdtemp(join(directory, '.writing-'));
  try {
    const names = await write(folder);
    const present = await readdir(directory, { withFileTypes: true });
    const blocked = present.find((entry) => entry.isDirectory() && names.includes(entry.name));
    if (blocked)
      throw new FileRefused([
        { file: join(directory, blocked.name), message: 'is a directory, where a report must go' },
      ]);
    for (const name of names) await rename(join(folder, name), join(directory, name));
    return names.map((name) => join(directory, name));
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}

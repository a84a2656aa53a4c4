import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('..', import.meta.url));

/** Changes whenever anything that goes into the build does. */
export function sourceDigest() {
  const workspaces = ['packages', 'services'].flatMap((group) =>
    readdirSync(join(root, group))
      .filter((name) => !name.startsWith('.'))
      .map((name) => join(group, name)),
  );
  const files = [
    ...workspaces.flatMap((workspace) => filesIn(workspace, ['test', 'node_modules'])),
    'package.json',
    'scripts/build.js',
  ];
  const hash = createHash('sha256');
  for (const file of files.sort()) hash.update(file).update(readFileSync(join(root, file)));
  return hash.digest('hex');
}

function filesIn(folder, except = []) {
  return readdirSync(join(root, folder), { withFileTypes: true })
    .filter(({ name }) => !except.includes(name))
    .flatMap((entry) => (entry.isDirectory() ? filesIn(join(folder, entry.name)) : join(folder, entry.name)));
}

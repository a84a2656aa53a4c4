// Installs and builds whatever is missing or out of date, so that a fresh clone needs no other step.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { root, sourceDigest } from './source-digest.js';

const read = (file) => (existsSync(join(root, file)) ? readFileSync(join(root, file), 'utf8') : undefined);

function isInstalled() {
  const { packages: wanted } = JSON.parse(read('package-lock.json'));
  const { packages: installed = {} } = JSON.parse(read('node_modules/.package-lock.json') ?? '{}');
  const needed = Object.entries(wanted).filter(
    ([path, { optional }]) => path.includes('node_modules/') && !optional,
  );
  return needed.every(([path, { version }]) => path in installed && installed[path].version === version);
}

function run(command) {
  // Their output goes to standard error, which leaves standard output to the job that follows.
  const { status } = spawnSync(command, { cwd: root, shell: true, stdio: ['ignore', 2, 2] });
  if (status !== 0) process.exit(status ?? 1);
}

if (!isInstalled()) {
  console.error('Installing. Where SQLite has to be compiled, this takes a few minutes.');
  run('npm ci --include=dev');
}
if (!read('dist/source-digest')?.startsWith(sourceDigest())) run('node scripts/build.js');

// Installs the package outside the checkout, from `npm pack` and from a git URL, and uses it as a stranger would.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { root } from './source-digest.js';

const folder = mkdtempSync(join(tmpdir(), 'exdate-install-'));
process.on('exit', () => rmSync(folder, { recursive: true, force: true }));

// Without this checkout's npm settings, which would send the inner installs back to it.
const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^npm_(config_(local_)?prefix|package_|lifecycle_)/.test(name),
  ),
);
// Where SQLite has to be compiled, that happens three times here, and its speed does not matter.
Object.assign(env, { CFLAGS: '-O0', CXXFLAGS: '-O0' });
const run = (cwd, command, ...args) =>
  execFileSync(command, args, { cwd, env, encoding: 'utf8', stdio: ['ignore', 'pipe', 'inherit'] });

const EXAMPLE = 'node_modules/exdate/examples/totalenergies';
const PROGRAM = `
import { adjust, type Adjusted } from 'exdate';
const files = { notice: '${EXAMPLE}/notice.json', positions: '${EXAMPLE}/positions.csv', prices: '${EXAMPLE}/prices.csv' };
const result: Adjusted = await adjust({ ...files, out: 'from-library' });
// @ts-expect-error Money is text.
export const net: number = result.notices[0].payments.net;
console.log(result.notices[0].ratio);
`;

function check(name, source) {
  const project = join(folder, name);
  mkdirSync(project);
  writeFileSync(
    join(project, 'package.json'),
    JSON.stringify({ type: 'module', allowScripts: { 'better-sqlite3': true } }),
  );
  run(project, 'npm', 'install', '--no-audit', '--no-fund', source);

  const inputs = ['notice.json', 'positions.csv', 'prices.csv'].flatMap((file) => [
    `--${file.split('.')[0]}`,
    `${EXAMPLE}/${file}`,
  ]);
  assert.match(
    run(project, 'node_modules/.bin/exdate', 'adjust', ...inputs, '--out', 'out', '--xlsx'),
    /39 positions in 17 series/,
  );
  assert.match(
    readFileSync(join(project, 'out/equalisation-payments.csv'), 'utf8'),
    /HOUSE-1,.*,10,-0\.66,-6\.60,EUR/,
  );
  assert.match(
    run(project, 'node_modules/.bin/exdate', 'audit', '--data', 'out', '--state-dir', 'state'),
    /^Clean/,
  );
  run(
    project,
    'node_modules/.bin/exdate',
    'run',
    'console',
    '--until-idle',
    '--data',
    'out',
    '--log-level',
    'error',
  );

  writeFileSync(join(project, 'program.ts'), PROGRAM);
  run(
    project,
    join(root, 'node_modules/.bin/tsc'),
    '--strict',
    '--module',
    'nodenext',
    '--target',
    'es2022',
    'program.ts',
  );
  assert.equal(run(project, process.execPath, 'program.js'), '0.98298162\n');
  console.log(`Installed from ${name}: the command, the library and its types work.`);
}

run(root, 'npm', 'pack', '--silent', '--pack-destination', folder);
check('a tarball', join(folder, readdirSync(folder)[0]));
check(
  'a git URL',
  `git+${pathToFileURL(root).href.replace(/\/$/, '')}#${run(root, 'git', 'rev-parse', 'HEAD').trim()}`,
);

// Bundles the workspaces into dist/. With --types it also writes the library's declarations.
import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { isAbsolute, join } from 'node:path';
import { build } from 'esbuild';
import { root, sourceDigest } from './source-digest.js';

const { version, dependencies } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
const dist = join(root, 'dist');
const library = 'packages/cli/src/index.ts';
const digest = sourceDigest();

const isForPackage = process.argv.includes('--types');
const stamp = join(dist, 'source-digest');
// npm runs this before every `npx exdate` in a clone.
if (isForPackage && existsSync(stamp) && readFileSync(stamp, 'utf8') === `${digest} with types`)
  process.exit(0);
// Chunks are named by their content, so only a package is worth clearing the old ones out for.
if (isForPackage) rmSync(dist, { recursive: true, force: true });

await build({
  absWorkingDir: root,
  entryPoints: {
    main: 'packages/cli/src/main.ts',
    library,
    'adjust-thread': 'packages/cli/src/jobs/steps/thread.ts',
    'audit-child': 'services/auditor/src/child-process.ts',
    'console-replay': 'services/console/src/replays/process.ts',
  },
  outdir: dist,
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  target: 'node20',
  external: Object.keys(dependencies),
  define: { EXDATE_VERSION: JSON.stringify(version) },
  logLevel: 'warning',
});

const licenceOf = (file) => `/*! ${file}\n\n${readFileSync(join(root, 'node_modules', file), 'utf8')}*/`;

// The console's page, with its libraries inside it, so that it needs no network and no dev dependency.
await build({
  absWorkingDir: join(root, 'services/console/web'),
  entryPoints: ['page.tsx', 'index.html', 'icon.svg'],
  loader: { '.html': 'copy', '.svg': 'copy' },
  outdir: join(dist, 'console'),
  bundle: true,
  minify: true,
  banner: { js: ['preact/LICENSE', 'decimal.js/LICENCE.md'].map(licenceOf).join('\n') },
  format: 'esm',
  target: 'es2022',
  logLevel: 'warning',
});

if (isForPackage) {
  const [{ rollup }, { dts }] = await Promise.all([import('rollup'), import('rollup-plugin-dts')]);
  const types = await rollup({
    input: join(root, library),
    external: (name) => !/^[./]|^@exdate\//.test(name) && !isAbsolute(name),
    treeshake: { moduleSideEffects: false },
    plugins: [
      dts({
        respectExternal: true,
        tsconfig: join(root, 'tsconfig.json'),
        compilerOptions: { preserveSymlinks: false },
      }),
    ],
  });
  await types.write({ file: join(dist, 'library.d.ts'), format: 'es' });
}
writeFileSync(stamp, isForPackage ? `${digest} with types` : digest);

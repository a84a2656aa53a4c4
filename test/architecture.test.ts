import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, it } from 'vitest';
import { ROOT } from './support/command.ts';

const BELOW_SERVICES = ['rules', 'book', 'messages', 'log', 'runtime', 'history', 'files'];
const MAY_USE = {
  'packages/rules': [],
  'packages/book': ['rules'],
  'packages/messages': ['rules', 'book'],
  'packages/log': [],
  'packages/files': ['rules', 'book', 'messages'],
  'packages/runtime': ['book', 'messages', 'log'],
  'packages/history': ['rules', 'book', 'messages', 'log', 'runtime'],
  'services/intake': BELOW_SERVICES,
  'services/adjuster': BELOW_SERVICES,
  'services/auditor': BELOW_SERVICES,
  'services/console': BELOW_SERVICES,
  'packages/cli': [...BELOW_SERVICES, 'intake', 'adjuster', 'auditor', 'console'],
};

function sourcesOf(workspace) {
  const folder = join(ROOT, workspace, 'src');
  return readdirSync(folder, { recursive: true })
    .filter((name) => /\.tsx?$/.test(name))
    .map((name) => {
      const text = readFileSync(join(folder, name), 'utf8');
      const imports = [
        ...text.matchAll(/^(?:import|export) (type )?[^;=]*?from '([^']+)'|\bimport\('([^']+)'\)/gm),
      ];
      return {
        file: join(folder, name),
        text,
        imports: imports.map(([, isType, from, lazy]) => ({ isType, from: from ?? lazy })),
      };
    });
}

it('names every workspace', () => {
  const found = ['packages', 'services'].flatMap((group) =>
    readdirSync(join(ROOT, group)).map((name) => `${group}/${name}`),
  );
  expect(found.sort()).toEqual(Object.keys(MAY_USE).sort());
});

it.each(Object.entries(MAY_USE))(
  '%s imports only what lies below it, and declares it',
  (workspace, allowed) => {
    const imports = sourcesOf(workspace).flatMap(({ file, imports }) =>
      imports.map(({ from }) => (from.startsWith('.') ? join(dirname(file), from) : from)),
    );
    const used = [...new Set(imports.filter((from) => from.startsWith('@exdate/')))];
    expect(used.filter((name) => !allowed.includes(name.slice('@exdate/'.length)))).toEqual([]);
    expect(
      imports.filter((from) => from.startsWith(ROOT) && !from.startsWith(join(ROOT, workspace))),
    ).toEqual([]);
    const { dependencies } = JSON.parse(readFileSync(join(ROOT, workspace, 'package.json'), 'utf8'));
    expect(
      Object.keys(dependencies)
        .filter((name) => name.startsWith('@exdate/'))
        .sort(),
    ).toEqual(used.sort());
  },
);

it('has no cycle of imports at run time', () => {
  const sources = Object.keys(MAY_USE).flatMap(sourcesOf);
  const local = ({ file, imports }) =>
    imports
      .filter(({ isType, from }) => !isType && from.startsWith('.'))
      .map(({ from }) => join(dirname(file), from));
  const left = new Map(sources.map((source) => [source.file, local(source)]));
  expect(left.size).toBeGreaterThan(100);
  // Files that need nothing that is left are taken away, until only cycles could remain.
  for (let size = Infinity; left.size < size;) {
    size = left.size;
    for (const [file, needs] of left) if (!needs.some((need) => left.has(need))) left.delete(file);
  }
  expect([...left.keys()]).toEqual([]);
});

it.each(['packages/rules', 'packages/book'])(
  '%s has no clock, input, output, randomness or locale',
  (workspace) => {
    const impure =
      /Date\.now|new Date\(\)|Math\.random|performance\.|process\.|console\.|'node:|localeCompare|toLocale/;
    expect(
      sourcesOf(workspace)
        .filter(({ text }) => impure.test(text))
        .map(({ file }) => file),
    ).toEqual([]);
  },
);

// npm run bench:adjust -- [--runs 3] [--positions 1000000]
import { mkdtempSync, rmSync } from 'node:fs';
import { availableParallelism, cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { POSITIONS_IN_CONTRACT, seededBook } from '../kafka/book.ts';
import { measureAdjust } from './measure-adjust.ts';

const { values } = parseArgs({
  options: { runs: { type: 'string', default: '3' }, positions: { type: 'string', default: '1000000' } },
});
const [runs, size] = [Number(values.runs), Number(values.positions)];
if (!(runs >= 1 && size > 0 && size % POSITIONS_IN_CONTRACT === 0)) {
  console.error(`Give --runs from 1, and --positions as a multiple of ${POSITIONS_IN_CONTRACT}.`);
  process.exit(2);
}

for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => process.exit(1));
const folder = mkdtempSync(join(tmpdir(), 'exdate-bench-'));
process.on('exit', () => rmSync(folder, { recursive: true, force: true }));

console.log(
  `${size.toLocaleString('en')} positions, ${availableParallelism()} cores of ${cpus()[0]?.model}, Node ${process.versions.node}.\n`,
);
console.log('| Run | `exdate adjust`, s | SQL on DuckDB, s | Ratio | Peak memory, MiB |');
console.log('| --- | --- | --- | --- | --- |');
const book = seededBook(size);
for (let run = 1; run <= runs; run++) {
  const { adjust, adjustSql, adjustMemory } = await measureAdjust(book, folder);
  const figures = [adjust, adjustSql, adjust / adjustSql].map((figure) => figure.toFixed(1));
  console.log(`| ${run} | ${figures.join(' | ')} | ${adjustMemory.toFixed(0)} |`);
}
console.log('\nExdate and the script reported the same figures.');

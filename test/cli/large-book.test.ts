// A book of this size is divided between threads, by the built command. Run from source, `adjust` has none.
import { appendFileSync, existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { seededBook, writeBook } from '../../bench/kafka/book.ts';
import { adjust } from '../../packages/cli/src/index.ts';
import { exampleFiles, exdate, reportsIn, rowsOf, scratch, succeeds, written } from '../support/command.ts';

const POSITIONS = 20_000;

async function largeBook() {
  const folder = scratch();
  const book = seededBook(POSITIONS);
  // Renames hand positions over, also to partitions whose first round has ended.
  for (const { contracts } of book.notices) contracts[0].becomes = `${contracts[0].code}N`;
  const args = await writeBook(book, folder);
  const notice = book.notices.map(({ id }) => join(folder, `${id}.json`));
  return { args, notice, positions: join(folder, 'positions.csv'), prices: join(folder, 'prices.csv') };
}

it('gives the reports that one thread gives, and a log that later commands can use', async () => {
  const { args, ...files } = await largeBook();
  const [out, alone, exported] = [scratch(), scratch(), scratch()];
  await succeeds('adjust', args, '--out', out);
  await adjust({ ...files, out: alone });
  const positions = rowsOf(out, 'positions.csv');
  expect(positions.filter(({ contract }) => contract.endsWith('N')).length).toBe(POSITIONS);
  expect(reportsIn(out)).toEqual(reportsIn(alone));

  await succeeds('audit', '--data', out);
  await succeeds('run', 'all', '--until-idle', '--data', out);
  await succeeds('export', '--data', out, '--out', exported);
  expect(reportsIn(exported)).toEqual(reportsIn(out));
});

it('leaves nothing behind when a file is refused after the threads have begun', async () => {
  const { args, positions } = await largeBook();
  const header = readFileSync(positions, 'utf8').split('\n', 1)[0];
  const bad = written(scratch(), 'more.csv', `${header}\nA,C000,2022-12,C,30,100,-1,0\n`);
  const out = join(scratch(), 'out');
  const { status, stderr } = await exdate('adjust', args, '--positions', bad, '--out', out);
  expect(stderr).toContain('more.csv:2: long "-1" is negative');
  expect([status, existsSync(out)]).toEqual([1, false]);
});

it("tells a thread's refusal as it is told with no threads", async () => {
  const { args, positions } = await largeBook();
  appendFileSync(positions, 'A\uffff,C000,2022-12-16,C,30,100,1,0\n');
  const out = join(scratch(), 'out');
  const { status, stderr } = await exdate('adjust', args, '--format', 'fixml', '--out', out);
  expect(stderr).toMatch(/^FIXML: cannot hold U\+FFFF, .*: use --format csv$/m);
  expect(stderr).not.toContain('internal error');
  expect([status, existsSync(out)]).toEqual([1, false]);
});

it('rejects a position that only an option of the call makes invalid', async () => {
  const files = exampleFiles('totalenergies');
  const { complete, rejected } = await adjust({ ...files, source: 'a\u0007', out: scratch() });
  expect(complete).toBe(false);
  expect(rejected).toEqual(
    rowsOf(files.positions).map(() => expect.stringMatching(/^source .* holds a control character/)),
  );
});

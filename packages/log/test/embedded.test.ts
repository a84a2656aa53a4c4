import { spawnSync } from 'node:child_process';
import {
  chmodSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  truncateSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import Sqlite from 'better-sqlite3';
import { afterAll, describe, expect, it, onTestFinished } from 'vitest';
import { type EmbeddedOptions, type Log, LogUnavailable, openEmbeddedLog } from '../src/index.ts';
import { logContract } from './contract.ts';
import { eventually, valuesOf, write } from './support/reading.ts';
import { shareElsewhere, shareHere } from './support/sharers.ts';

const root = mkdtempSync(join(tmpdir(), 'exdate-log-'));
const newDirectory = (): string => mkdtempSync(join(root, 'log-'));
afterAll(() => rmSync(root, { recursive: true }));

function open(directory: string, options?: EmbeddedOptions): Log {
  const log = openEmbeddedLog(directory, options);
  onTestFinished(() => log.close());
  return log;
}

async function closedLog(): Promise<{ directory: string; file: string }> {
  const directory = newDirectory();
  const log = open(directory, { create: true });
  await log.createTopics([{ name: 'facts', partitions: 1, retention: 'forever' }]);
  const writer = await log.claim('writer');
  write(writer, 'facts', 'pay 100.00');
  await writer.commit();
  await log.close();
  return { directory, file: join(directory, 'log.sqlite') };
}

describe('the embedded log', () => {
  logContract(() => {
    const directory = newDirectory();
    return { open: () => openEmbeddedLog(directory, { create: true }), whereabouts: { directory } };
  });
});

describe('the file', () => {
  it('is made only when asked for', () => {
    const directory = join(newDirectory(), 'deep', 'down');
    expect(() => open(directory)).toThrow(new LogUnavailable(`There is no log in ${directory}.`));
    open(directory, { create: true });
    expect(readdirSync(directory)).toContain('log.sqlite');
  });

  it.each([
    ['text', (file: string) => writeFileSync(file, 'account,contract\n'.repeat(100))],
    ['another database', (file: string) => new Sqlite(file).exec('CREATE TABLE other (x)').close()],
  ])('is refused and left alone when it is %s', (_, make) => {
    const directory = newDirectory();
    const file = join(directory, 'log.sqlite');
    make(file);
    const before = readFileSync(file);
    expect(() => open(directory, { create: true })).toThrow(
      new LogUnavailable(`${file} is not an Exdate log.`),
    );
    expect(readFileSync(file).equals(before)).toBe(true);
  });

  it('is refused in a newer format', async () => {
    const { directory, file } = await closedLog();
    new Sqlite(file).exec('PRAGMA user_version = 2').close();
    expect(() => open(directory)).toThrow(
      `${file} is in format 2, and this Exdate reads format 1. Upgrade Exdate.`,
    );
  });

  it('is reported as damaged when it is cut short', async () => {
    const { directory, file } = await closedLog();
    truncateSync(file, 20_000);
    await expect(async () => valuesOf(open(directory), 'facts')).rejects.toThrow(`${file} is damaged`);
  });

  it('is reported as damaged when one byte of a record has changed', async () => {
    const { directory, file } = await closedLog();
    writeFileSync(file, readFileSync(file, 'latin1').replace('pay 100.00', 'pay 100.01'), 'latin1');
    await expect(valuesOf(open(directory), 'facts')).rejects.toThrow(
      `${file} is damaged: offset 0 in partition 0 of facts is missing or altered.`,
    );
  });

  it('holds what was flushed, and drops it when the writer is replaced', async () => {
    const { directory, file } = await closedLog();
    const log = open(directory);
    const batches = new Sqlite(file, { readonly: true }).prepare('SELECT count(*) FROM batches').pluck();
    onTestFinished(() => void batches.database.close());
    const writer = await log.claim('writer');
    write(writer, 'facts', 'staged');
    await writer.flush();
    expect(batches.get()).toBe(2);
    await log.claim('writer');
    expect(batches.get()).toBe(1);
  });
});

describe('a read-only log', () => {
  it('reads without touching its directory, and refuses to write', async () => {
    const { directory, file } = await closedLog();
    const before = readFileSync(file);
    chmodSync(file, 0o444);
    chmodSync(directory, 0o555);
    onTestFinished(() => chmodSync(directory, 0o755));

    const log = open(directory, { readOnly: true });
    expect(await valuesOf(log, 'facts')).toEqual(['pay 100.00']);
    await expect(log.claim('writer')).rejects.toThrow(`${file} is open for reading only.`);
    expect(readdirSync(directory)).toEqual(['log.sqlite']);
    expect(readFileSync(file).equals(before)).toBe(true);
  });

  it('follows a writer that comes later, and reads what that left when it was killed', async () => {
    const { directory } = await closedLog();
    const follower = open(directory, { readOnly: true });
    expect(await valuesOf(follower, 'facts')).toHaveLength(1);
    const other = shareElsewhere({ directory, topic: 'facts' });
    await eventually(() => valuesOf(follower, 'facts')).toContain('second half');
    await follower.close();

    other.child.kill('SIGKILL');
    await eventually(() => other.child.signalCode).toBe('SIGKILL');
    expect(await valuesOf(open(directory, { readOnly: true }), 'facts')).toContain('second half');
  });
});

describe('several processes', () => {
  it('write side by side, while only one of a group owns the partitions', async () => {
    const { directory } = await closedLog();
    const other = shareElsewhere({ directory, topic: 'facts' });
    await eventually(() => other.lines).toContain('flushed 0');

    const log = open(directory);
    const standby = shareHere(log, 'facts');
    const writer = await log.claim('publisher');
    for (let n = 0; n < 20; n++) {
      write(writer, 'facts', 'published');
      await writer.commit();
      await setTimeout(10);
    }
    expect((await valuesOf(log, 'facts')).filter((value) => value === 'published')).toHaveLength(20);
    expect(standby.starts).toEqual([]);
  });
});

describe('the package', () => {
  it('does not load kafkajs until it is needed', () => {
    const script = `
      await import(${JSON.stringify(new URL('../src/index.ts', import.meta.url).href)});
      const { createRequire } = await import('node:module');
      console.log(Object.keys(createRequire(process.cwd()).cache).join());`;
    const { stdout } = spawnSync(process.execPath, ['--import', 'tsx', '--input-type=module', '-e', script]);
    expect(String(stdout)).toContain('better-sqlite3');
    expect(String(stdout)).not.toContain('kafkajs');
  });
});

it('lets timers run during a loop of reads', async () => {
  const log = open((await closedLog()).directory);
  let hasFired = false;
  void setTimeout(1).then(() => (hasFired = true));
  for (let reads = 0; reads < 100_000 && !hasFired; reads++) {
    await log.read([{ topic: 'facts', partition: 0, offset: 0 }]);
  }
  expect(hasFired).toBe(true);
});

import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { Kafka, logLevel, Partitioners } from 'kafkajs';
import { expect, it, onTestFinished } from 'vitest';
import { describeOnKafka, uniquePrefix } from '../support/cluster.ts';
import {
  EXAMPLES,
  exampleFiles,
  exdate,
  flags,
  reportsIn,
  rowsOf,
  scratch,
  succeeds,
} from '../support/command.ts';
import { series } from '../support/facts.ts';
import { pythonWithKafka } from '../support/python.ts';
import { lifeOfAnAction } from './life-of-an-action.ts';

const LAST_DAY = {
  totalenergies: ['euronext-paris', '2022-12-06'],
  'totalenergies-idem': ['idem', '2022-12-05'],
  equinor: ['euronext-oslo', '2023-01-06'],
  edf: ['euronext-paris', '2022-03-21'],
  technipfmc: ['euronext-paris', '2021-02-15'],
};

describeOnKafka('the services on Kafka', ({ brokers, registry }) => {
  const logOf = (prefix = uniquePrefix()) => flags({ brokers: brokers.join(), registry, prefix });
  const kafka = new Kafka({
    brokers,
    logLevel: logLevel.NOTHING,
    retry: { retries: 20, initialRetryTime: 20 },
  });

  async function deployed(partitions = '1') {
    const prefix = uniquePrefix();
    await succeeds('setup', logOf(prefix), '--partitions', partitions);
    return { prefix, log: logOf(prefix) };
  }

  async function connected(client) {
    await client.connect();
    onTestFinished(() => client.disconnect());
    return client;
  }

  async function reports(log) {
    const out = scratch();
    await succeeds('run', 'all', '--until-idle', log);
    await succeeds('export', log, '--out', out);
    return out;
  }

  const producer = (more) =>
    connected(kafka.producer({ createPartitioner: Partitioners.DefaultPartitioner, ...more }));
  const row = (account, more) =>
    JSON.stringify({ account, ...series('TO1 2022-12 C 59/100'), quantity: 1, as_of: '2022-12-05', ...more });
  const accounts = (out) => rowsOf(out, 'positions.csv').map(({ account }) => account);

  it.each(EXAMPLES)('give the reports of the embedded log for %s', async (name) => {
    const [{ log }, embedded] = [await deployed('2'), scratch()];
    await succeeds('adjust', flags({ ...exampleFiles(name), out: embedded }));
    await succeeds('publish', log, flags(exampleFiles(name)));
    await succeeds('close-day', LAST_DAY[name], log);
    expect(reportsIn(await reports(log))).toEqual(reportsIn(embedded));
    expect(rowsOf(embedded, 'position-adjustments.csv').length).toBeGreaterThan(8);
  });

  it('rehearse, approve, book, correct, cancel, audit and restore', { timeout: 600_000 }, () =>
    lifeOfAnAction(logOf),
  );

  it(
    "take a Python client's inputs in each codec and in other schemas, and give it decimals",
    { timeout: 600_000 },
    async ({ skip }) => {
      const python = pythonWithKafka() ?? skip();
      const { prefix, log } = await deployed('2');
      const client = (command) =>
        promisify(execFile)(python, [
          join(import.meta.dirname, 'outside-client.py'),
          command,
          brokers.join(),
          registry,
          prefix,
        ]);
      await client('write');
      await succeeds('run', 'all', '--until-idle', log);
      // Fifty accounts each, at -0.66 a lot.
      expect(JSON.parse((await client('read')).stdout)).toEqual({
        gzip: '-330.00',
        snappy: '330.00',
        lz4: '-99.00',
        zstd: '99.00',
      });
    },
  );

  it('reject what cannot be read, with the reason and the bytes, and go on', async () => {
    const { prefix, log } = await deployed();
    const bad = [
      Buffer.from([0xff, 0xfe, 1]),
      null,
      '',
      Buffer.from([0, 0x7f, 0xff, 0xff, 0x01, 2]),
      row('BIG', { note: 'x'.repeat(950_000) }),
      row('BAD', { strike: '-1' }),
    ];
    const sender = await producer();
    for (const value of [row('FIRST'), ...bad, row('LAST')])
      await sender.send({ topic: `${prefix}.in.open-positions`, messages: [{ value }] });

    expect(accounts(await reports(log))).toEqual(['FIRST', 'LAST']);
    const rejects = (await succeeds('rejects', log)).stdout
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line));
    expect(rejects.map(({ code, source_offset }) => `${source_offset} ${code}`)).toEqual([
      '1 unreadable',
      '2 empty',
      '3 empty',
      '4 unknown-schema',
      '5 oversized',
      '6 invalid',
    ]);
    expect(rejects[0].original_base64).toBe(bad[0].toString('base64'));
    expect(rejects.slice(4)).toMatchObject([
      { original_size: bad[4].length },
      { reason: 'strike "-1" is negative' },
    ]);
  });

  it('never act on an aborted record, also where transactions overlap', async () => {
    const { prefix, log } = await deployed();
    const open = async (account) => {
      const transaction = await (
        await producer({ transactionalId: `${prefix}.${account}`, maxInFlightRequests: 1 })
      ).transaction();
      await transaction.send({ topic: `${prefix}.in.open-positions`, messages: [{ value: row(account) }] });
      return transaction;
    };
    const [a, b, kept] = [await open('A'), await open('B'), await open('KEPT')];
    await b.abort();
    await kept.commit();
    await a.abort();
    await succeeds('close-day', 'euronext-paris', '2022-12-05', log);
    expect(accounts(await reports(log))).toEqual(['KEPT']);
  });

  it('refuse to start before setup, or once the partition count has changed', async () => {
    expect(await exdate('run', 'intake', logOf())).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('exdate setup'),
    });
    const { prefix, log } = await deployed();
    await (
      await connected(kafka.admin())
    ).createPartitions({ topicPartitions: [{ topic: `${prefix}.journal`, count: 2 }] });
    await expect
      .poll(async () => (await exdate('run', 'adjuster', '--until-idle', log)).stderr, { timeout: 60_000 })
      .toContain('has 2 partitions, but was set up with 1');
  });
});

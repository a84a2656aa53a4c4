import { once } from 'node:events';
import http from 'node:http';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { freePort } from '../../../scripts/cluster/ports.js';
import {
  describeWithJava,
  startCluster,
  type TestCluster,
  uniquePrefix,
} from '../../../test/support/cluster.ts';
import { LogUnavailable, openKafkaLog, WriterLost } from '../src/index.ts';
import { connected, logWithTopic, openForTest, settingsFor, stockClient } from './support/kafka.ts';
import { eventually, recordsOf, valuesOf, write } from './support/reading.ts';
import { API, startRelay } from './support/relay.ts';
import { shareHere } from './support/sharers.ts';

const SCHEMA = JSON.stringify({ type: 'record', name: 'Fact', fields: [] });

function outageLog() {
  const events: string[] = [];
  const onWait = (what: string, cause: string): void => void events.push(`waiting for the ${what}: ${cause}`);
  return {
    events,
    callbacks: { onWait, onResume: (what: string): void => void events.push(`${what} is back`) },
  };
}

describeWithJava('with servers that fail', () => {
  let cluster: Awaited<ReturnType<typeof startCluster>>;
  let relay: Awaited<ReturnType<typeof startRelay>>;
  let relayed: TestCluster;

  beforeAll(async () => {
    const [port, relayPort] = [await freePort(), await freePort()];
    cluster = await startCluster({
      port,
      listeners: { RELAYED: 'SASL_PLAINTEXT' },
      scramUsers: [{ mechanism: 'SCRAM-SHA-256', name: 'exdate', password: 'secret' }],
      properties: {
        'advertised.listeners': `PLAINTEXT://127.0.0.1:${port},RELAYED://127.0.0.1:${relayPort}`,
        'sasl.enabled.mechanisms': 'SCRAM-SHA-256',
        'listener.name.relayed.scram-sha-256.sasl.jaas.config':
          'org.apache.kafka.common.security.scram.ScramLoginModule required;',
        'log.cleaner.backoff.ms': 100,
        'transaction.abort.timed.out.transaction.cleanup.interval.ms': 200,
      },
    });
    relay = await startRelay(relayPort, Number(cluster.addresses('RELAYED')[0].split(':')[1]));
    relayed = { brokers: [`127.0.0.1:${relayPort}`], registry: cluster.registry };
  });

  afterAll(async () => {
    relay?.stop();
    await cluster?.stop();
  });

  describe('a lost answer', () => {
    const sasl = { mechanism: 'scram-sha-256', username: 'exdate', password: 'secret' } as const;

    it('to a batch leaves it there once', async () => {
      const { log, topic } = await logWithTopic(relayed, { sasl });
      const writer = await log.claim(topic);
      const before = relay.count(API.produce);
      relay.loseNextAnswerTo(API.produce);
      write(writer, topic, 'first');
      await writer.flush();
      write(writer, topic, 'second');
      await writer.commit();

      expect(relay.count(API.produce) - before).toBe(3);
      expect(await valuesOf(log, topic)).toEqual(['first', 'second']);
    });

    it.each([
      ['a commit', API.endTxn, ['payment'], 1],
      ['the progress of a commit', API.txnOffsetCommit, [], 0],
    ])('to %s loses the writer, and the next claim learns the outcome', async (_, api, values, offset) => {
      const { log, topic } = await logWithTopic(relayed, { sasl });
      const writer = await log.claim(topic);
      relay.loseNextAnswerTo(api);
      write(writer, topic, 'payment');
      const commit = writer.commit({ group: topic, cursors: [{ topic, partition: 0, offset: 1 }] });
      await expect(commit).rejects.toMatchObject({
        name: 'WriterLost',
        message: expect.stringContaining('unknown'),
      });
      await expect(writer.commit()).rejects.toThrow(WriterLost);

      await log.claim(topic);
      expect([await valuesOf(log, topic), await log.progress(topic, topic)]).toEqual([values, [offset]]);
    });

    it('during SASL is not taken for a wrong password', async () => {
      const before = relay.count(API.saslAuthenticate);
      relay.loseNextAnswerTo(API.saslAuthenticate);
      await openForTest(settingsFor(relayed, { sasl }));
      expect(relay.count(API.saslAuthenticate) - before).toBe(3);
    });
  });

  it('a transaction that outlasts its timeout loses the writer', async () => {
    const { log, topic } = await logWithTopic(cluster, { transactionTimeoutMs: 500 });
    const writer = await log.claim(topic);
    write(writer, topic, 'too slow');
    await writer.flush();
    await eventually(async () => (await log.ends(topic, 'stable'))[0]).toBeGreaterThan(0);
    await expect(writer.commit()).rejects.toThrow(WriterLost);
    expect(await valuesOf(log, topic)).toEqual([]);
  });

  it('a read passes the batches that compaction has emptied', async () => {
    const { log } = await logWithTopic(cluster);
    const topic = uniquePrefix();
    const config = { 'cleanup.policy': 'compact', 'segment.ms': '1', 'min.cleanable.dirty.ratio': '0' };
    const configEntries = Object.entries(config).map(([name, value]) => ({ name, value }));
    const admin = await connected(stockClient(cluster).admin());
    await admin.createTopics({ topics: [{ topic, configEntries }], waitForLeaders: false });
    await log.createTopics([{ name: topic, partitions: 1, retention: 'compacted' }]);

    // The broker keeps the last batch of each producer, even with no records left in it.
    for (const value of ['1', '2', '3']) {
      const writer = await log.claim(`${topic}-${value}`);
      writer.append(topic, 0, 'position', Buffer.from(value));
      await writer.commit();
    }
    await eventually(async () => (await recordsOf(log, topic))[0]!.offset).toBeGreaterThan(0);
    expect((await valuesOf(log, topic)).at(-1)).toBe('3');
  });

  it('a broker outage is waited out by services, and ends a one-shot command or a stopping service', async () => {
    const { events, callbacks } = outageLog();
    const { log, topic, settings } = await logWithTopic(cluster, callbacks);
    const sharer = shareHere(log, topic);
    await eventually(sharer.owned).toEqual([0]);
    const writer = await log.claim(topic);
    write(writer, topic, 'before');
    await writer.flush();
    const stop = new AbortController();
    const stopping = await openForTest(settingsFor(cluster, { signal: stop.signal }));
    const closing = await openForTest(settings);
    events.length = 0;

    await cluster.brokerServers[0].kill();
    onTestFinished(() => cluster.brokerServers[0].start());
    write(writer, topic, 'during');
    const commit = writer.commit({ group: topic, cursors: [{ topic, partition: 0, offset: 2 }] });
    const ended = [stopping, closing].map((each) => each.ends(topic, 'stable').catch((error) => error));
    await closing.close();
    await expect(openKafkaLog(settingsFor(cluster, { patienceMs: 1200 }))).rejects.toThrow(
      /^The broker at 127.0.0.1:\d+ is not available: .*ECONNREFUSED/,
    );
    stop.abort();
    expect(await Promise.all(ended)).toEqual([expect.any(LogUnavailable), expect.any(LogUnavailable)]);
    await eventually(() => events).toEqual([
      expect.stringMatching(/^waiting for the broker: .*ECONNREFUSED/),
    ]);

    await cluster.brokerServers[0].start();
    await commit;
    expect([await valuesOf(log, topic), await log.progress(topic, topic)]).toEqual([
      ['before', 'during'],
      [2],
    ]);
    await eventually(() => events.at(-1)).toBe('broker is back');
    await eventually(sharer.owned).toEqual([0]);
  });

  it('a registry outage is waited out, and never taken for an unknown schema', async () => {
    const id = await (await openForTest(settingsFor(cluster))).schemas.register(uniquePrefix(), SCHEMA);
    const { events, callbacks } = outageLog();
    const log = await openForTest(settingsFor(cluster, callbacks));
    const impatient = await openForTest(settingsFor(cluster, { patienceMs: 0 }));

    await cluster.registryServer.kill();
    onTestFinished(() => cluster.registryServer.start());
    const answers = Promise.all([log.schemas.schemaOf(id), log.schemas.schemaOf(id + 1000)]);
    await expect(impatient.schemas.schemaOf(id)).rejects.toThrow(
      /^The registry at .* is not available: .*ECONNREFUSED/,
    );
    await eventually(() => events).toHaveLength(1);

    await cluster.registryServer.start();
    expect(await answers).toEqual([SCHEMA, undefined]);
    expect(events).toEqual([
      expect.stringMatching(/^waiting for the registry: .*ECONNREFUSED/),
      'registry is back',
    ]);
  });

  it('a registry at the wrong path is not taken for one without the schema', async () => {
    const registry = new URL(cluster.registry).origin + '/wrong';
    const log = await openForTest(settingsFor(cluster, { registry, patienceMs: 0 }));
    await expect(log.schemas.schemaOf(1)).rejects.toThrow('what answers there is not a schema registry');
  });

  it("a gateway's silence, broken answer or own 404 is waited out", async () => {
    const id = await (await openForTest(settingsFor(cluster))).schemas.register(uniquePrefix(), SCHEMA);
    const mishaps: ((response: http.ServerResponse) => void)[] = [
      () => undefined,
      (response) => response.writeHead(200, { 'content-length': 99 }).write('{', () => response.destroy()),
      (response) => response.writeHead(404).end('{"message":"Not Found"}'),
      (response) => response.writeHead(404).end('<html>No route to /schemas/ids</html>'),
      (response) => response.writeHead(503).end(),
      (response) => response.writeHead(200).end('<html>Down for maintenance</html>'),
    ];
    const gateway = http.createServer((request, response) => {
      const mishap = mishaps.shift();
      if (mishap) return mishap(response);
      http.get(cluster.registry + request.url, (answer) =>
        answer.pipe(response.writeHead(answer.statusCode!)),
      );
    });
    const port = await freePort();
    await once(gateway.listen(port, '127.0.0.1'), 'listening');
    onTestFinished(() => gateway.close().closeAllConnections());

    const log = await openForTest(
      settingsFor(cluster, { registry: `http://127.0.0.1:${port}`, requestTimeoutMs: 1000 }),
    );
    expect(await log.schemas.schemaOf(id)).toBe(SCHEMA);
    expect(mishaps).toEqual([]);
  });
});

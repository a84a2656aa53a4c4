import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import http from 'node:http';
import https from 'node:https';
import type { AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { inspect } from 'node:util';
import { afterAll, beforeAll, expect, it } from 'vitest';
import {
  describeOnKafka,
  describeWithJava,
  startCluster,
  uniquePrefix,
} from '../../../test/support/cluster.ts';
import { type KafkaSettings, LogUnavailable } from '../src/index.ts';
import { logWithTopic, openForTest, settingsFor } from './support/kafka.ts';
import { valuesOf, write } from './support/reading.ts';

const PASSWORD = 'right-s3cret';
const WRONG = 'wrong-s3cret';

/** kafkajs renews a SASL session this long before it ends. */
const RENEWAL_MARGIN_MS = 10_000;
const RENEW_AFTER_MS = 1500;

const folder = mkdtempSync(join(tmpdir(), 'exdate-tls-'));
const file = (name: string): string => join(folder, name);
afterAll(() => rmSync(folder, { recursive: true }));

/** A certificate for loopback that is its own authority. */
function selfSigned(name: string): { cert: string; key: string } {
  const options = `req -x509 -newkey rsa:2048 -nodes -days 2 -subj /CN=${name} -addext subjectAltName=IP:127.0.0.1`;
  execFileSync(
    'openssl',
    [...options.split(' '), '-keyout', file(`${name}.key`), '-out', file(`${name}.crt`)],
    { stdio: 'pipe' },
  );
  return { cert: readFileSync(file(`${name}.crt`), 'utf8'), key: readFileSync(file(`${name}.key`), 'utf8') };
}

/** No patience is set, so anything but an immediate refusal would hang. */
async function expectRefusal(call: Promise<unknown>, message: RegExp): Promise<void> {
  const error = await call.catch((failure: unknown) => failure);
  expect(error).toBeInstanceOf(LogUnavailable);
  expect((error as Error).message).toMatch(message);
  expect(inspect(error, { depth: null })).not.toMatch(/s3cret|PRIVATE KEY/);
}

describeWithJava('a broker behind TLS', () => {
  let cluster: Awaited<ReturnType<typeof startCluster>>;
  let ca: string;
  let client: { cert: string; key: string };
  const on = (listener: string) => ({ brokers: cluster.addresses(listener), registry: cluster.registry });

  beforeAll(async () => {
    const broker = selfSigned('broker');
    [ca, client] = [broker.cert, selfSigned('client')];
    writeFileSync(file('broker.pem'), broker.key + broker.cert);
    const module = (name: string): string => `org.apache.kafka.common.security.${name} required`;
    cluster = await startCluster({
      registry: false,
      listeners: { SASL: 'SASL_SSL', MUTUAL: 'SSL' },
      scramUsers: ['256', '512'].map((bits) => ({
        mechanism: `SCRAM-SHA-${bits}`,
        name: `user${bits}`,
        password: PASSWORD,
      })),
      properties: {
        'ssl.keystore.type': 'PEM',
        'ssl.keystore.location': file('broker.pem'),
        'ssl.truststore.type': 'PEM',
        'ssl.truststore.location': file('client.crt'),
        'listener.name.mutual.ssl.client.auth': 'required',
        'sasl.enabled.mechanisms': 'PLAIN,SCRAM-SHA-256,SCRAM-SHA-512',
        'listener.name.sasl.plain.connections.max.reauth.ms': RENEWAL_MARGIN_MS + RENEW_AFTER_MS,
        'listener.name.sasl.plain.sasl.jaas.config': `${module('plain.PlainLoginModule')} user_user="${PASSWORD}";`,
        'listener.name.sasl.scram-sha-256.sasl.jaas.config': `${module('scram.ScramLoginModule')};`,
        'listener.name.sasl.scram-sha-512.sasl.jaas.config': `${module('scram.ScramLoginModule')};`,
      },
    });
  });
  afterAll(() => cluster?.stop());

  async function roundTrip(listener: string, security: Partial<KafkaSettings>): Promise<string[]> {
    const { log, topic } = await logWithTopic(on(listener), security);
    const writer = await log.claim(topic);
    write(writer, topic, 'in confidence');
    await writer.commit({ group: topic, cursors: [{ topic, partition: 0, offset: 1 }] });
    return valuesOf(log, topic);
  }

  it.each([
    ['plain', 'user'],
    ['scram-sha-256', 'user256'],
    ['scram-sha-512', 'user512'],
  ] as const)('takes %s, and refuses a wrong password at once', async (mechanism, username) => {
    const using = (password: string) => ({ tls: { ca }, sasl: { mechanism, username, password } });
    expect(await roundTrip('SASL', using(PASSWORD))).toEqual(['in confidence']);
    await expectRefusal(
      roundTrip('SASL', using(WRONG)),
      /^Cannot use the broker at .* authentication failed/,
    );
  });

  it('goes on when a SASL session is due for renewal', async () => {
    const sasl = { mechanism: 'plain', username: 'user', password: PASSWORD } as const;
    const { log, topic } = await logWithTopic(on('SASL'), { tls: { ca }, sasl });
    await setTimeout(RENEW_AFTER_MS);
    expect(await log.read([{ topic, partition: 0, offset: 0 }])).toEqual([{ records: [], next: 0 }]);
  });

  it("takes a client's certificate", async () => {
    expect(await roundTrip('MUTUAL', { tls: { ca, ...client } })).toEqual(['in confidence']);
    await expectRefusal(roundTrip('MUTUAL', { tls: { ca } }), /^TLS with the broker at .* failed/);
  });

  it('is refused with a certificate that is not trusted', async () => {
    await expectRefusal(roundTrip('SASL', { tls: {} }), /^TLS with the broker at .* failed: .*self.signed/);
  });

  it('says what may be missing when it hangs up', async () => {
    await expectRefusal(roundTrip('SASL', { tls: { ca }, patienceMs: 0 }), /expects TLS or SASL/);
  });

  it('is not tried with a key or an address that cannot be used', async () => {
    const tls = { cert: ca, key: client.key };
    await expectRefusal(roundTrip('MUTUAL', { tls }), /^The TLS certificate or key cannot be used/);
    const brokers = [`user:${WRONG}@${cluster.brokers[0]}`];
    await expectRefusal(roundTrip('SASL', { brokers }), /^A broker's address is host:port, not "…@127/);
  });
});

describeOnKafka('a registry behind an authenticating proxy', (cluster) => {
  const accepted = [`Basic ${btoa(`user:${PASSWORD}`)}`, `Bearer ${PASSWORD}`];
  let proxy: https.Server;
  let host: string;
  let registryCa: string;

  beforeAll(async () => {
    const identity = selfSigned('registry');
    proxy = https.createServer(identity, (request, response) => {
      const { authorization = '', 'content-type': type } = request.headers;
      if (!accepted.includes(authorization)) return response.writeHead(401).end(`Refused: ${authorization}`);
      const options = { method: request.method, headers: { 'content-type': type } };
      return request.pipe(
        http.request(cluster.registry + request.url, options, (answer) =>
          answer.pipe(response.writeHead(answer.statusCode!)),
        ),
      );
    });
    await once(proxy.listen(0, '127.0.0.1'), 'listening');
    [host, registryCa] = [`127.0.0.1:${(proxy.address() as AddressInfo).port}`, identity.cert];
  });
  afterAll(() => proxy?.close().closeAllConnections());

  async function register(more: Partial<KafkaSettings>): Promise<number> {
    const log = await openForTest(settingsFor(cluster, { registry: `https://${host}`, registryCa, ...more }));
    return log.schemas.register(uniquePrefix(), JSON.stringify({ type: 'record', name: 'Fact', fields: [] }));
  }

  it.each([
    ['a password', (password: string) => ({ registryAuth: { username: 'user', password } })],
    ['a token', (token: string) => ({ registryAuth: { token } })],
    ['a password in its URL', (password: string) => ({ registry: `https://user:${password}@${host}` })],
  ])('takes %s, and refuses a wrong one at once', async (_, using) => {
    expect(await register(using(PASSWORD))).toBeGreaterThan(0);
    await expectRefusal(register(using(WRONG)), /^The registry at https:..127.* refuses these credentials/);
  });

  it('is refused with a certificate that is not trusted', async () => {
    await expectRefusal(
      register({ registryCa: undefined }),
      /^TLS with the registry at .* failed: self.signed/,
    );
  });
});

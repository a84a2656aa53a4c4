import { randomBytes } from 'node:crypto';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { Kafka, logLevel } from 'kafkajs';
import { prepareBroker } from './broker.js';
import { kafkaClassPath } from './jars.js';
import { freePort, HOST } from './ports.js';
import { prepareRegistry, registryUrl, removeRegistryData } from './registry.js';

export { kafkaClassPath, missingTool } from './jars.js';

/** Small and quick to start. A benchmark wants the optimising compiler, and passes its own. */
const SMALL_JVM = ['-Xmx512m', '-XX:TieredStopAtLevel=1', '-XX:+UseSerialGC'];

/**
 * Starts Kafka and a registry on loopback, in a temporary folder. They end with this process.
 *
 * @param {object} [options]
 * @param {number} [options.brokers] How many; 0 for a registry alone. Three replicate everything.
 * @param {boolean} [options.registry] False for brokers alone.
 * @param {Record<string, string | number | boolean>} [options.properties] For every broker.
 * @param {Record<string, string>} [options.listeners] More listeners: name to security protocol.
 * @param {{ mechanism: string, name: string, password: string }[]} [options.scramUsers]
 * @param {string[]} [options.javaOptions] For the brokers.
 * @param {number} [options.port] The first broker's port, instead of a free one.
 * @param {number} [options.registryPort]
 */
export async function startCluster(options = {}) {
  const { brokers = 1, registry = true, listeners = {} } = options;
  const directory = mkdtempSync(join(tmpdir(), 'exdate-cluster-'));
  const nodes = await planNodes(brokers, Object.keys(listeners), options.port);
  const registryPort = options.registryPort ?? (await freePort());

  /** @type {import('./java-server.js').JavaServer[]} */
  const servers = [];
  const removeFiles = () => rmSync(directory, { recursive: true, force: true, maxRetries: 5 });
  const abandon = () => {
    for (const server of servers) void server.kill();
    removeFiles();
  };
  const stop = async () => {
    await Promise.all(servers.map((server) => server.kill()));
    process.off('exit', abandon);
    removeFiles();
  };
  process.on('exit', abandon);

  try {
    const shared = {
      nodes,
      directory,
      listeners,
      // Hexadecimal digits are valid base64, and cannot be mistaken for a command-line option.
      clusterId: `${randomBytes(11).toString('hex').slice(1)}A`,
      classPath: await kafkaClassPath(),
      properties: options.properties,
      scramUsers: options.scramUsers ?? [],
      javaOptions: options.javaOptions ?? SMALL_JVM,
    };
    servers.push(...(await Promise.all(nodes.map((node) => prepareBroker(node, shared)))));
    if (registry) servers.push(await prepareRegistry(directory, registryPort));
    await Promise.all(servers.map((server) => server.start()));
    if (brokers > 1) await untilAllAreKnown(nodes.map(({ ports }) => `${HOST}:${ports.PLAINTEXT}`));
  } catch (error) {
    await stop();
    throw error;
  }

  const addresses = (listener) => nodes.map(({ ports }) => `${HOST}:${ports[listener]}`);
  return {
    brokers: addresses('PLAINTEXT'),
    registry: registryUrl(registryPort),
    /** The brokers' addresses on one of the extra listeners. */
    addresses,
    /** By node id, from 0. Each has `kill()`, `start()`, `restart()`, `pid` and `logFile`. */
    brokerServers: servers.slice(0, brokers),
    registryServer: servers[brokers],
    /** Where the first broker keeps its topics. */
    brokerFolder: join(directory, 'broker-0'),
    /** Kills the registry, and starts an empty one in its place. */
    async loseRegistry() {
      await servers[brokers].kill();
      removeRegistryData(directory);
      await servers[brokers].start();
    },
    directory,
    stop,
  };
}

async function planNodes(count, listeners, firstPort) {
  const nodes = [];
  for (let id = 0; id < count; id++) {
    const ports = {};
    for (const name of ['PLAINTEXT', 'CONTROLLER', ...listeners]) ports[name] = await freePort();
    if (firstPort) ports.PLAINTEXT = firstPort + id;
    nodes.push({ id, ports });
  }
  return nodes;
}

/** A broker says that it has started a moment before it has heard of the others. */
async function untilAllAreKnown(addresses) {
  for (const address of addresses) {
    const admin = new Kafka({
      brokers: [address],
      logLevel: logLevel.NOTHING,
      connectionTimeout: 10_000,
    }).admin();
    await admin.connect();
    for (let tries = 0; tries < 100; tries++) {
      const known = await admin.describeCluster().catch(() => ({ brokers: [] }));
      if (known.brokers.length === addresses.length) break;
      await setTimeout(100);
    }
    await admin.disconnect();
  }
}

import { setTimeout } from 'node:timers/promises';
import { backlog, journalBacklog, markInputs, type Deployment } from '@exdate/runtime';
import { Kafka, logLevel, Partitioners } from 'kafkajs';
import { blobsOf, putBlobs } from '../simulation/harness/checkpoints.ts';
import type { Random } from '../simulation/random.ts';
import type { Fleet, Member } from './fleet.ts';

export interface Scene {
  cluster: { brokers: string[]; registry: string; brokerServers?: { kill(); start() }[]; loseRegistry?() };
  deployment: Deployment;
  fleet: Fleet;
  random: Random;
  signal: AbortSignal;
}

/** Longer than a commit that was already under way takes to show. */
const SETTLE_MS = 500;

export async function until({ signal }: Scene, isSo: () => unknown) {
  while (!(await isSo())) await setTimeout(25, undefined, { signal });
}

export async function isIdle({ deployment }: Scene) {
  const inputs = await backlog(deployment, 'intake', await markInputs(deployment, 'written'));
  return inputs.size === 0 && (await journalBacklog(deployment)) === 0;
}

/** The partitions of a topic that hold records of a transaction that has not ended. */
async function openIn({ deployment }: Scene, topic) {
  // In this order, so that a transaction that begins and ends between the two is not taken for open.
  const written = await deployment.ends(topic, 'written');
  const stable = await deployment.ends(topic, 'stable');
  return deployment.partitions.filter((partition) => written[partition] > stable[partition]);
}

async function isInFlight(scene: Scene, { service, partitions }: Member) {
  if (service === 'adjuster') {
    const open = await Promise.all(
      ['positions', 'equalisation-payments'].map((topic) => openIn(scene, topic)),
    );
    return open.flat().some((partition) => partitions.has(partition));
  }
  // The workload sends each position to the input partition of its journal partition's number.
  const [open, ends, progress] = await Promise.all([
    openIn(scene, 'journal'),
    scene.deployment.ends('in.open-positions'),
    scene.deployment.progress('intake', 'in.open-positions'),
  ]);
  return open.some((partition) => partitions.has(partition) && progress[partition] < ends[partition]);
}

/** From a random moment on, the first process with a transaction open; undefined if the work runs out. */
async function busyMember(scene: Scene, service: Member['service']) {
  let busy: Member;
  await setTimeout(scene.random.between(0, service === 'intake' ? 100 : 1_000));
  await until(scene, async () => {
    for (const member of scene.fleet.members.filter((each) => each.service === service)) {
      if (await isInFlight(scene, member)) return (busy = member);
    }
    return isIdle(scene);
  });
  return busy;
}

async function killService(scene: Scene, service: Member['service']) {
  const victim = await busyMember(scene, service);
  if (!victim) return false;
  await scene.fleet.kill(victim);
  await setTimeout(SETTLE_MS);
  const leftWorkOpen = await isInFlight(scene, victim);
  scene.fleet.start(service);
  return leftWorkOpen;
}

async function freezeAdjuster(scene: Scene) {
  const { fleet, deployment } = scene;
  const victim = await busyMember(scene, 'adjuster');
  if (!victim) return false;
  victim.child.kill('SIGSTOP');
  await setTimeout(SETTLE_MS);
  const isCaught = await isInFlight(scene, victim);
  if (isCaught) {
    const other = fleet.members.find((member) => member.service === 'adjuster' && member !== victim);
    await until(scene, () => other.partitions.size === deployment.layout.partitions);
  }
  victim.child.kill('SIGCONT');
  return isCaught;
}

async function killBroker(scene: Scene) {
  const { cluster, random } = scene;
  if (!(await busyMember(scene, 'adjuster'))) return false;
  const broker = random.pick(cluster.brokerServers);
  await broker.kill();
  await setTimeout(random.between(1_000, 6_000));
  await broker.start();
  // Three copies survive the loss of one at a time.
  await until(scene, () => isFullyReplicated(cluster.brokers).catch(() => false));
  return true;
}

async function isFullyReplicated(brokers: string[]) {
  await setTimeout(SETTLE_MS);
  const admin = new Kafka({ brokers, logLevel: logLevel.NOTHING }).admin();
  await admin.connect();
  const { topics } = await admin.fetchTopicMetadata().finally(() => admin.disconnect());
  return topics.every(({ partitions }) => partitions.every(({ isr }) => isr.length === brokers.length));
}

/**
 * Moves a running group's offsets to the start or the end, and kills a member so that a new owner starts.
 * Kafka's admin calls refuse a group that has members, so the offsets go in a transaction.
 */
async function resetOffsets(scene: Scene) {
  const { cluster, deployment, fleet, random } = scene;
  const [service, topic] = random.pick([
    ['intake', 'in.open-positions'],
    ['adjuster', 'journal'],
  ] as const);
  const victim = await busyMember(scene, service);
  if (!victim) return false;
  await fleet.kill(victim);
  const [progress, ends] = await Promise.all([deployment.progress(service, topic), deployment.ends(topic)]);
  const offsets = random.pick([ends, ends.map(() => 0)]);

  const producer = new Kafka({ brokers: cluster.brokers, logLevel: logLevel.NOTHING }).producer({
    transactionalId: `${deployment.prefix}.operator`,
    createPartitioner: Partitioners.DefaultPartitioner,
  });
  await producer.connect();
  const transaction = await producer.transaction();
  const partitions = offsets.map((offset, partition) => ({ partition, offset: String(offset) }));
  const topics = [{ topic: deployment.name(topic), partitions }];
  await transaction.sendOffsets({ consumerGroupId: deployment.group(service), topics });
  await transaction.commit().finally(() => producer.disconnect());

  fleet.start(service);
  return [...victim.partitions].some((partition) => offsets[partition] !== progress[partition]);
}

/** The services work on from the log's own schemas, and `setup` gives the empty registry its ids back. */
async function loseRegistry(scene: Scene) {
  if (!(await busyMember(scene, 'adjuster'))) return false;
  await scene.cluster.loseRegistry();
  await until(scene, () => isIdle(scene));
  const { status, stderr } = await scene.fleet.call('setup');
  if (status !== 0) throw new Error(`The setup after a lost registry failed: ${stderr}`);
  return true;
}

/** Each of an adjuster's checkpoints loses a bit, or gets the contents of another. Then the adjuster is killed. */
async function spoilCheckpoints(scene: Scene) {
  const { deployment, fleet, random } = scene;
  await until(scene, () => isIdle(scene));
  const victim = fleet.members.find(({ service }) => service === 'adjuster');
  const partitions = [...victim.partitions];
  const stored = await Promise.all(partitions.map((partition) => blobsOf(deployment, partition)));
  if (stored.some((blobs) => blobs.length === 0)) return false;

  const stale = stored[0].at(-1).parts;
  await putBlobs(
    deployment,
    stored[1].map((blob) => ({ ...blob, parts: stale })),
    partitions[1],
  );
  for (const { parts } of stored[0]) parts[0][random.between(0, parts[0].length - 1)] ^= 1;
  await putBlobs(deployment, stored[0], partitions[0]);
  await fleet.kill(victim);
  fleet.start('adjuster');

  const adjusters = fleet.members.filter(({ service }) => service === 'adjuster');
  await until(scene, () =>
    partitions.every((each) => adjusters.some((member) => member.partitions.has(each))),
  );
  return adjusters.some(({ lines }) => lines.some((line) => line.includes('was passed over')));
}

/** Each gives true only if it hit work that was under way. */
export const FAULTS = {
  'kill a broker': killBroker,
  'kill an intake': (scene: Scene) => killService(scene, 'intake'),
  'kill an adjuster': (scene: Scene) => killService(scene, 'adjuster'),
  'freeze an adjuster': freezeAdjuster,
  "reset a group's offsets": resetOffsets,
  'lose the registry': loseRegistry,
  'spoil the checkpoints': spoilCheckpoints,
};

export type Fault = keyof typeof FAULTS;

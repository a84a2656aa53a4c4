import type { TestProject } from 'vitest/node';
import { missingTool, startCluster } from '../../scripts/cluster/cluster.js';
import type { TestCluster } from './cluster.ts';

type Running = TestCluster & { stop(): Promise<void> };

/** Finds or starts the one cluster that all `*.kafka.test.ts` files share. */
export default async function setup(project: TestProject): Promise<() => Promise<void>> {
  const missing = missingTool();
  const cluster = await findCluster(missing);
  const warning = skipWarning(cluster, missing);
  if (warning && !['', '0', 'false'].includes(process.env.CI ?? '')) {
    await cluster?.stop();
    throw new Error(`Under CI nothing may be skipped.\n${warning}`);
  }

  project.provide('cluster', cluster ? { brokers: cluster.brokers, registry: cluster.registry } : null);
  project.provide('canStartClusters', !missing);
  return async () => {
    await cluster?.stop();
    // At the end, where it is not scrolled away.
    if (warning) console.error(`\n${'!'.repeat(100)}\n${warning}\n${'!'.repeat(100)}\n`);
  };
}

async function findCluster(missing: string | undefined): Promise<Running | undefined> {
  const { EXDATE_BROKERS, EXDATE_REGISTRY, EXDATE_TESTCONTAINERS } = process.env;
  if (EXDATE_BROKERS) {
    const brokers = EXDATE_BROKERS.split(',').map((broker) => broker.trim());
    if (EXDATE_REGISTRY) return { brokers, registry: EXDATE_REGISTRY, stop: () => Promise.resolve() };
    if (missing) throw new Error(`Set EXDATE_REGISTRY too: a local registry needs ${missing}.`);
    return { ...(await startCluster({ brokers: 0 })), brokers };
  }

  const wantsContainers = EXDATE_TESTCONTAINERS === '1';
  if (!wantsContainers && !missing) return startCluster();
  if (EXDATE_TESTCONTAINERS === '0') return undefined;
  const { hasContainerRuntime, startContainers } = await import('./cluster-containers.ts');
  return wantsContainers || (await hasContainerRuntime()) ? startContainers() : undefined;
}

function skipWarning(cluster: Running | undefined, missing: string | undefined): string | undefined {
  if (!missing) return undefined;
  return cluster
    ? `SKIPPED: the tests that kill brokers or set up TLS. They start their own servers, which need ${missing}.`
    : `SKIPPED: every test on Kafka (*.kafka.test.ts).\n` +
        `They need ${missing}, or Docker, or EXDATE_BROKERS and EXDATE_REGISTRY.`;
}

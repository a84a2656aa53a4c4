import { randomBytes } from 'node:crypto';
import { describe, inject } from 'vitest';

export { kafkaClassPath, startCluster } from '../../scripts/cluster/cluster.js';

export interface TestCluster {
  readonly brokers: string[];
  readonly registry: string;
}

declare module 'vitest' {
  interface ProvidedContext {
    cluster: TestCluster | null;
    canStartClusters: boolean;
  }
}

/** A suite on the cluster that the whole run shares. Its file must be named `*.kafka.test.ts`. */
export function describeOnKafka(name: string, suite: (cluster: TestCluster) => void): void {
  const cluster = inject('cluster');
  if (cluster === undefined) throw new Error('Only a file named *.kafka.test.ts is given a cluster.');
  describe.skipIf(!cluster)(name, () => suite(cluster ?? { brokers: [], registry: '' }));
}

/** A suite that calls `startCluster` itself, to kill servers or configure them, or that runs Java. */
export function describeWithJava(name: string, suite: () => void): void {
  describe.skipIf(inject('canStartClusters') === false)(name, suite);
}

/** Keeps a test's topics, groups and transactions apart from all others on the shared cluster. */
export function uniquePrefix(): string {
  return `test-${randomBytes(5).toString('hex')}`;
}

import { KafkaContainer } from '@testcontainers/kafka';
import { GenericContainer, getContainerRuntimeClient, Wait } from 'testcontainers';
import { REGISTRY_VERSION } from '../../scripts/cluster/jars.js';
import type { TestCluster } from './cluster.ts';

const KAFKA_PORT = 9093;
const REGISTRY_PORT = 8080;
const REGISTRY_PATH = '/apis/ccompat/v7';

export function hasContainerRuntime(): Promise<boolean> {
  return getContainerRuntimeClient().then(
    () => true,
    () => false,
  );
}

export async function startContainers(): Promise<TestCluster & { stop(): Promise<void> }> {
  const [kafka, registry] = await Promise.all([
    new KafkaContainer('confluentinc/cp-kafka:8.1.0')
      .withEnvironment({
        KAFKA_AUTO_CREATE_TOPICS_ENABLE: 'false',
        KAFKA_GROUP_MIN_SESSION_TIMEOUT_MS: '1000',
        KAFKA_TRANSACTION_STATE_LOG_REPLICATION_FACTOR: '1',
      })
      .start(),
    new GenericContainer(`apicurio/apicurio-registry-mem:${REGISTRY_VERSION}`)
      .withExposedPorts(REGISTRY_PORT)
      .withWaitStrategy(Wait.forHttp(`${REGISTRY_PATH}/subjects`, REGISTRY_PORT))
      .start(),
  ]);
  return {
    brokers: [`${kafka.getHost()}:${kafka.getMappedPort(KAFKA_PORT)}`],
    registry: `http://${registry.getHost()}:${registry.getMappedPort(REGISTRY_PORT)}${REGISTRY_PATH}`,
    stop: async () => void (await Promise.all([kafka.stop(), registry.stop()])),
  };
}

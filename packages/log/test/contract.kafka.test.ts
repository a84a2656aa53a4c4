import { describeOnKafka } from '../../../test/support/cluster.ts';
import { openKafkaLog } from '../src/index.ts';
import { logContract } from './contract.ts';
import { settingsFor } from './support/kafka.ts';

describeOnKafka('the Kafka log', (cluster) => {
  const settings = settingsFor(cluster, { sessionTimeoutMs: 6000 });
  logContract(() => ({ open: () => openKafkaLog(settings), whereabouts: { settings } }));
});

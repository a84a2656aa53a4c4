import { Command, InvalidArgumentError } from 'commander';
import { missingTool, startCluster } from './cluster.js';
import { KAFKA_VERSION, REGISTRY_VERSION } from './jars.js';

function positive(text) {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError('Expected a whole number above 0.');
  return Number(text);
}

const command = new Command('npm run cluster --')
  .description('Runs Kafka and a schema registry on loopback until Ctrl-C, and keeps nothing.')
  .option('--brokers <count>', 'how many brokers', positive, 1)
  .option('--port <port>', "the first broker's port (default: a free one)", positive)
  .option('--registry-port <port>', "the registry's port (default: a free one)", positive)
  .parse();

const missing = missingTool();
if (missing) command.error(`The local cluster needs ${missing}. With Docker, run "docker compose up".`);

// Exiting is what stops the servers and removes their files.
for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => process.exit(0));

console.error(
  `Starting Kafka ${KAFKA_VERSION} and Apicurio ${REGISTRY_VERSION}. The first run downloads them.`,
);
const cluster = await startCluster(command.opts()).catch((error) => command.error(error.message));
console.log(`export EXDATE_BROKERS=${cluster.brokers.join(',')}`);
console.log(`export EXDATE_REGISTRY=${cluster.registry}`);
console.error(
  `Ready. The logs are in ${cluster.directory}. Ctrl-C stops the servers and removes their data.`,
);

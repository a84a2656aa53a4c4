import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { ROOT } from './command.ts';

const CLIENT = 'confluent-kafka[avro,schemaregistry]==2.16.2';

/** A Python with Confluent's Kafka client, installed on first use. Undefined, loudly, where there can be none. */
export function pythonWithKafka() {
  const environment = join(ROOT, '.cache', 'python');
  const python = join(environment, process.platform === 'win32' ? 'Scripts' : 'bin', 'python');
  const works = (command, ...args) =>
    spawnSync(command, args, { stdio: ['ignore', 'ignore', 'inherit'] }).status === 0;
  const imports = () => spawnSync(python, ['-c', 'import confluent_kafka.schema_registry.avro']).status === 0;
  if (
    imports() ||
    (works('python3', '-m', 'venv', environment) &&
      works(python, '-m', 'pip', 'install', '--quiet', CLIENT) &&
      imports())
  )
    return python;

  const why = `the outside client needs python3 with venv, and ${CLIENT}`;
  if (process.env.CI) throw new Error(`A skip fails under CI: ${why}`);
  console.warn(`SKIPPED: ${why}.`);
  return undefined;
}

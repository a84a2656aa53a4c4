import { mkdtempSync } from 'node:fs';
import { join } from 'node:path';
import { backlog, journalBacklog, markInputs } from '@exdate/runtime';
import { PARTITIONS } from './feeding.ts';
import { exdate, seconds, until } from './processes.ts';

/** The command and its services on one deployment, with a state folder of their own. */
export function commandsOn(deployment, { env, folder }) {
  const stateDir = mkdtempSync(join(folder, 'state-'));
  const settings = { ...env, EXDATE_PREFIX: deployment.prefix, EXDATE_STATE_DIR: stateDir };
  const owned = ({ log }) => log.split('Partition ready').length - log.split('Partition released').length;

  async function start(service, processes) {
    const started = Array.from({ length: processes }, () => exdate(['run', service], settings));
    await until(() => started.every((each) => owned(each) === PARTITIONS / processes), 20);
    return started;
  }

  return {
    start,
    async timed(...args) {
      const job = exdate(args, settings);
      return { time: await seconds(() => job.ended), memory: job.peak };
    },
    /** One adjuster for the whole book, until its partitions are ready. */
    async restart() {
      let adjuster;
      const time = await seconds(async () => ([adjuster] = await start('adjuster', 1)));
      await adjuster.stop();
      return { time, memory: adjuster.peak };
    },
  };
}

export async function caughtUp(deployment, everyMs = 100) {
  const marks = await markInputs(deployment, 'written');
  await until(async () => (await backlog(deployment, 'intake', marks)).size === 0, everyMs);
  await until(async () => (await journalBacklog(deployment)) === 0, everyMs / 2);
}

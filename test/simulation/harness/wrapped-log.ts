import type { Log, Writer } from '@exdate/log';
import { Deployment } from '@exdate/runtime';

/** The same log, but for the methods given. */
export function wrapLog(log: Log, changes: Partial<Log>): Log {
  const methods = [
    'createTopics',
    'partitionCount',
    'ends',
    'read',
    'progress',
    'claim',
    'share',
    'blobs',
    'close',
  ];
  const same = Object.fromEntries(methods.map((method) => [method, log[method].bind(log)]));
  return { ...same, schemas: log.schemas, ...changes };
}

/** The same log, but for the methods that `changesTo` gives each of its writers. */
export function wrapWriters(log: Log, changesTo: (writer: Writer, name: string) => Partial<Writer>): Log {
  return wrapLog(log, {
    async claim(name) {
      const writer = await log.claim(name);
      const same = ['append', 'flush', 'commit', 'close'].map((method) => [
        method,
        writer[method].bind(writer),
      ]);
      return Object.setPrototypeOf(changesTo(writer, name), { full: false, ...Object.fromEntries(same) });
    },
  });
}

/** The same deployment, on a log with these methods changed. */
export function onChangedLog({ log, prefix, layout, schemas }, changes) {
  return new Deployment(wrapLog(log, changes), prefix, layout, schemas);
}

/** The same deployment, for a reader that finds no checkpoints. */
export function withoutCheckpoints(deployment) {
  return onChangedLog(deployment, { blobs: () => ({ labels: async () => new Map() }) });
}

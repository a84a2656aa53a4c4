import { homedir } from 'node:os';
import { join } from 'node:path';
import { openEmbeddedLog, openKafkaLog, type KafkaSettings, type Log } from '@exdate/log';
import { Deployment, journalledReference, setUp } from '@exdate/runtime';

/** Where the log is: a folder, or a Kafka cluster with its registry. */
export type Connection = { readonly prefix?: string } & (
  { readonly data: string } | Omit<KafkaSettings, 'progressTopic'>
);

/**
 * `create` is `write`, and also makes an embedded log that is not there yet. `scratch` is `create`, for a log
 * that is thrown away unless its job ends well.
 */
export type Access = 'read' | 'write' | 'create' | 'scratch';

export function prefixOf({ prefix = 'exdate' }: Connection): string {
  return prefix;
}

export async function openLog(connection: Connection, access: Access): Promise<Log> {
  if ('data' in connection)
    return openEmbeddedLog(connection.data, {
      readOnly: access === 'read',
      create: access === 'create' || access === 'scratch',
      scratch: access === 'scratch',
    });
  return openKafkaLog({ ...connection, progressTopic: `${prefixOf(connection)}.progress` });
}

/** The embedded log is set up as it is opened for writing. On Kafka that is an operator's decision. */
export async function withDeployment<Result>(
  connection: Connection,
  access: Access,
  use: (deployment: Deployment) => Promise<Result>,
): Promise<Result> {
  const log = await openLog(connection, access);
  try {
    const prefix = prefixOf(connection);
    const deployment = await (access !== 'read' && 'data' in connection
      ? setUp(log, prefix)
      : Deployment.open(log, prefix, access === 'read' ? 'read' : 'write'));
    // This stops here if a later release has upgraded the log.
    await journalledReference(deployment);
    return await use(deployment);
  } finally {
    await log.close();
  }
}

/** For a journal whose `layout` was deleted. It can only be archived. */
export async function withLostLayout<Result>(
  connection: Connection,
  firstEdition: number,
  use: (deployment: Deployment) => Promise<Result>,
): Promise<Result> {
  const log = await openLog(connection, 'read');
  try {
    return await use(await Deployment.openWithoutLayout(log, prefixOf(connection), firstEdition));
  } finally {
    await log.close();
  }
}

/** Where the console's read model, the auditor's marks and its last report are kept. All of it can be deleted. */
export function stateFolders(
  connection: Connection,
  { layout }: Deployment,
  chosen?: string,
): { cache: string; auditFile: string; auditFolder: string } {
  const personal = join(process.env.XDG_CACHE_HOME || join(homedir(), '.cache'), 'exdate', layout.id);
  return {
    cache: chosen ?? ('data' in connection ? join(connection.data, 'cache') : personal),
    // Never beside the log by default, since an auditor may have read access only.
    auditFile: join(chosen ?? personal, `audit-${layout.id}.json`),
    auditFolder: join(chosen ?? personal, `audit-${layout.id}`),
  };
}

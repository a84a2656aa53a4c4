// The entry point of a `ChildAuditor`.
import { openEmbeddedLog, openKafkaLog } from '@exdate/log';
import { Deployment } from '@exdate/runtime';
import type { Answer, Assignment } from './child-auditor.ts';
import { Extent } from './extent.ts';
import { PartitionAudit } from './partition-audit.ts';

/** After this the parent takes the partition over, and waits for as long as its own settings say. */
const OUTAGE_TIMEOUT_MS = 30_000;

let opened: Promise<Deployment> | undefined;

async function open({ address, prefix }: Assignment): Promise<Deployment> {
  const log =
    'data' in address
      ? openEmbeddedLog(address.data, { readOnly: true })
      : await openKafkaLog({
          ...address,
          progressTopic: `${prefix}.progress`,
          patienceMs: OUTAGE_TIMEOUT_MS,
        });
  return Deployment.open(log, prefix, 'read');
}

async function answer(assignment: Assignment): Promise<Answer> {
  try {
    const deployment = await (opened ??= open(assignment));
    const extent = await Extent.of(deployment);
    const audit = await PartitionAudit.start(deployment, assignment.partition, extent, assignment);
    return { report: await audit.audit(extent) };
  } catch (error) {
    return { failed: error instanceof Error ? error.message : String(error) };
  }
}

process.once('disconnect', () => process.exit());
process.on('message', (assignment: Assignment) => void answer(assignment).then((it) => process.send?.(it)));

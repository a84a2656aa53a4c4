import { RESULT_TOPICS } from '@exdate/book';
import type { HealthFinding, LogAdmin, Operation, Resource } from '@exdate/log';
import { INPUTS, REFERENCE_INPUTS, type InputName } from '@exdate/messages';
import { checkpointTopic } from './deployment.ts';
import type { NotedTopic } from './notes.ts';
import { ALL_TOPICS } from './topic-identity.ts';

export const ROLES = ['intake', 'adjuster', 'auditor', 'console', 'publisher'] as const;
export type Role = (typeof ROLES)[number];

interface Needs {
  readonly reads?: readonly NotedTopic[];
  readonly writes?: readonly NotedTopic[];
  /** A service, with a group and transactional ids of this name. */
  readonly service?: 'intake' | 'adjuster';
  /** It can do without these. */
  readonly onCheckpoints?: readonly Operation[];
}

const topicsOf = (inputs: readonly InputName[]): NotedTopic[] =>
  inputs.map((name): NotedTopic => `in.${name}`);
const PUBLISHED: readonly NotedTopic[] = ['journal', ...RESULT_TOPICS, 'seals', 'rejects'];
const STATE: readonly NotedTopic[] = ['layout', 'reference-data', 'progress'];

const NEEDS: Record<Role, Needs> = {
  intake: {
    reads: [...STATE, ...topicsOf(INPUTS)],
    writes: ['journal', 'rejects', 'reference-data', 'progress'],
    service: 'intake',
  },
  adjuster: {
    reads: [...STATE, 'journal', 'seals'],
    writes: [...PUBLISHED, 'progress'],
    service: 'adjuster',
    onCheckpoints: ['Read', 'Write'],
  },
  auditor: { reads: [...STATE, ...PUBLISHED], onCheckpoints: ['Read'] },
  console: { reads: ALL_TOPICS, onCheckpoints: ['Read'] },
  publisher: { reads: [...STATE, ...topicsOf(REFERENCE_INPUTS)], writes: topicsOf(INPUTS) },
};

/** The rights that a role needs and this client lacks. */
export async function missingRights(admin: LogAdmin, prefix: string, role: Role): Promise<HealthFinding[]> {
  const { reads = [], writes = [], service, onCheckpoints = [] } = NEEDS[role];
  const topic = (name: NotedTopic): Resource => ({ kind: 'topic', name: `${prefix}.${name}` });
  const needed = [
    ...reads.map((name): [Operation, Resource] => ['Read', topic(name)]),
    ...writes.map((name): [Operation, Resource] => ['Write', topic(name)]),
  ];
  if (service) needed.push(['Read', { kind: 'group', name: `${prefix}.${service}` }]);
  if (writes.length > 0)
    needed.push(['Write', { kind: 'transactional id', name: `${prefix}.${service ?? 'publish'}.0` }]);

  const findings: HealthFinding[] = [];
  for (const [operation, resource] of needed) {
    // Write implies Describe, which is all that can be seen of a transactional id without fencing its holder.
    const seenAs = resource.kind === 'transactional id' ? 'Describe' : operation;
    if ((await admin.allowedOn(resource)).includes(seenAs)) continue;
    findings.push({
      severity: 'fault',
      code: 'missing-right',
      message: `This user lacks the right ${operation} on the ${resource.kind} ${resource.name}, which the ${role} needs.`,
      remedy: "Grant it in the broker's ACLs.",
    });
  }
  const name = checkpointTopic(prefix);
  for (const operation of onCheckpoints) {
    if ((await admin.allowedOn({ kind: 'topic', name })).includes(operation)) continue;
    findings.push({
      severity: 'warning',
      code: 'missing-right',
      message: `This user lacks the right ${operation} on the topic ${name}, so the ${role} must do without checkpoints.`,
      remedy: "Grant it in the broker's ACLs.",
    });
  }
  return findings;
}

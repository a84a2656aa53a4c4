import { fork, type ChildProcess } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import type { KafkaSettings } from '@exdate/log';
import type { AuditOptions } from './partition-audit.ts';
import type { PartitionReport } from './report.ts';

export type LogAddress = { readonly data: string } | Omit<KafkaSettings, 'progressTopic'>;

export interface Assignment extends Omit<AuditOptions, 'signal'> {
  readonly address: LogAddress;
  readonly prefix: string;
  readonly partition: number;
}

export type Answer = { readonly report: PartitionReport } | { readonly failed: string };

// Once built, this code is in dist/, beside the child's entry point.
const DIST = new URL(import.meta.url.endsWith('.ts') ? '../../../dist/' : './', import.meta.url);
const SCRIPT = fileURLToPath(new URL('audit-child.js', DIST));

/** As the command has it. Left alone, V8 lets the heap grow to several times the book before it collects. */
const LEAN_HEAP = '--heap-growing-percent=50';

/** Audits partitions, one at a time, in a process with a heap of its own. */
export class ChildAuditor {
  isStopped = false;
  private readonly child: ChildProcess;
  private readonly ended: Promise<Answer>;

  constructor(
    private readonly assignment: Omit<Assignment, 'partition'>,
    private readonly signal?: AbortSignal,
  ) {
    const child = fork(SCRIPT, { execArgv: [LEAN_HEAP], stdio: ['ignore', 'ignore', 'inherit', 'ipc'] });
    this.child = child;
    this.ended = new Promise((resolve) => {
      child.on('error', (error) => resolve({ failed: error.message }));
      child.once('exit', (code, killedBy) =>
        resolve({ failed: `its process ended with ${killedBy ?? code}` }),
      );
    });
    signal?.addEventListener('abort', this.stop);
  }

  /** The assignment goes by the channel, since it may hold passwords. */
  audit(partition: number): Promise<Answer> {
    const { child, assignment } = this;
    const answered = new Promise<Answer>((resolve) => child.once('message', resolve));
    child.send({ ...assignment, address: { ...assignment.address, signal: undefined }, partition });
    return Promise.race([answered, this.ended]);
  }

  readonly stop = (): void => {
    this.isStopped = true;
    this.signal?.removeEventListener('abort', this.stop);
    this.child.kill('SIGKILL');
  };
}

import { FileRefused, type Problem } from '@exdate/files';
import { LogUnavailable } from '@exdate/log';
import type { OnCount } from './step.ts';

/** An error as plain data. A structured clone would drop its class and its own fields. */
interface Failure {
  readonly name: string;
  readonly message: string;
  readonly stack?: string;
  readonly problems?: readonly Problem[];
}

/** What a thread says while it does a step. */
export type Reply =
  | { readonly type: 'count'; readonly count: Parameters<OnCount> }
  | { readonly type: 'done' }
  | { readonly type: 'failed'; readonly failure: Failure };

export function failureOf(thrown: unknown): Failure {
  const error = thrown instanceof Error ? thrown : new Error(String(thrown));
  return { ...error, name: error.name, message: error.message, stack: error.stack };
}

/** A full disk or a name that a report cannot hold is then told as it is with no threads. */
export function errorOf(failure: Failure): Error {
  if (failure.problems) return new FileRefused(failure.problems);
  return Object.assign(failure.name === 'LogUnavailable' ? new LogUnavailable() : new Error(), failure);
}

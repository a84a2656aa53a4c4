import { fork } from 'node:child_process';
import { REPLAY_PROCESS } from '../installation.ts';
import type { Order, Outcome } from './job.ts';

/** Left alone, V8 lets the heap grow to several times the book before it collects. */
const LEAN_HEAP = '--heap-growing-percent=25';

/** Resolves once the process has gone. The order goes by the channel, since it may hold passwords. */
export function launch(order: Order, signal: AbortSignal): Promise<Outcome> {
  return new Promise((resolve) => {
    const { script, execArgv } = REPLAY_PROCESS;
    const child = fork(script, {
      execArgv: [...execArgv, LEAN_HEAP],
      signal,
      killSignal: 'SIGKILL',
      stdio: ['ignore', 'ignore', 'inherit', 'ipc'],
    });
    let outcome: Outcome | undefined;
    child.once('message', (message: Outcome) => {
      outcome = message;
      child.kill('SIGKILL');
    });
    child.on('error', (error) => {
      outcome ??= { failed: error.message };
      if (child.pid === undefined) resolve(outcome);
    });
    child.once('exit', (code, killedBy) =>
      resolve(outcome ?? { failed: `The replay ended with ${killedBy ?? code}` }),
    );
    child.once('spawn', () => child.send(order));
  });
}

import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, openSync, readFileSync } from 'node:fs';
import { setTimeout } from 'node:timers/promises';

const START_TIMEOUT_MS = 180_000;

/** One JVM that can be killed and started again on the same ports and files. */
export class JavaServer {
  #options;
  #process;

  /** `ready` is what the server writes to its log once it can be used. */
  constructor({ name, args, env = {}, logFile, ready }) {
    this.#options = { name, args, env, ready };
    this.logFile = logFile;
  }

  /** Undefined while the server is down. */
  get pid() {
    const isRunning = this.#process?.exitCode === null && this.#process.signalCode === null;
    return isRunning ? this.#process.pid : undefined;
  }

  async start() {
    if (this.pid) return;
    const { name, args, env, ready } = this.#options;
    const log = openSync(this.logFile, 'w');
    this.#process = spawn('java', args, { env: { ...process.env, ...env }, stdio: ['ignore', log, log] });
    closeSync(log);
    await once(this.#process, 'spawn');

    const deadline = Date.now() + START_TIMEOUT_MS;
    while (!readFileSync(this.logFile, 'utf8').includes(ready)) {
      if (!this.pid || Date.now() > deadline) {
        const tail = readFileSync(this.logFile, 'utf8').split('\n').slice(-30).join('\n');
        throw new Error(`The ${name} did not start. Its log ends:\n${tail}`);
      }
      await setTimeout(100);
    }
  }

  /** kill -9. The signal is sent before this returns; the promise is for the exit. */
  async kill() {
    if (!this.pid) return;
    const exited = once(this.#process, 'exit');
    this.#process.kill('SIGKILL');
    await exited;
  }

  async restart() {
    await this.kill();
    await this.start();
  }
}

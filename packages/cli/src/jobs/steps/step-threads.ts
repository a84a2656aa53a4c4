import { on } from 'node:events';
import { existsSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { Worker } from 'node:worker_threads';
import { errorOf, type Reply } from './replies.ts';
import type { OnCount, Step } from './step.ts';

/** Beside the bundle. Code that runs from source, or from another program's bundle, has none. */
const SCRIPT = new URL('adjust-thread.js', import.meta.url);

/** Each holds a partition's book or a topic's results, so more of them would raise the peak of memory. */
const MOST_THREADS = 2;

/** Half the usual, which takes less memory and no more time. */
const resourceLimits = { maxYoungGenerationSizeMb: 24 };

/** Threads that do steps on the log in one folder, in the order in which the steps are given. */
export class StepThreads {
  private readonly threads: readonly Worker[];
  private readonly idle: Worker[];
  private readonly waiting: ((thread: Worker) => void)[] = [];
  private readonly failed = new AbortController();

  private constructor(folder: string, count: number) {
    this.threads = Array.from({ length: count }, () =>
      new Worker(SCRIPT, { workerData: folder, execArgv: [], resourceLimits }).on('error', (error) =>
        this.failed.abort(error),
      ),
    );
    this.idle = [...this.threads];
  }

  /** Undefined where threads cannot be had, or would not help. */
  static start(folder: string): StepThreads | undefined {
    const count = Math.min(availableParallelism(), MOST_THREADS);
    return count > 1 && existsSync(SCRIPT) ? new StepThreads(folder, count) : undefined;
  }

  /** After one step has failed, those that have not begun fail with it. */
  async run(step: Step, onCount?: OnCount): Promise<void> {
    const thread = this.idle.pop() ?? (await new Promise<Worker>((resolve) => this.waiting.push(resolve)));
    try {
      this.failed.signal.throwIfAborted();
      thread.postMessage(step);
      const replies = on(thread, 'message') as AsyncIterable<[Reply]>;
      for await (const [reply] of replies) {
        if (reply.type === 'done') return;
        if (reply.type === 'failed') throw errorOf(reply.failure);
        onCount?.(...reply.count);
      }
    } catch (error) {
      this.failed.abort(error);
      throw error;
    } finally {
      const next = this.waiting.shift();
      if (next) next(thread);
      else this.idle.push(thread);
    }
  }

  async close(): Promise<void> {
    await Promise.all(this.threads.map((thread) => thread.terminate()));
  }
}

import { spawn } from 'node:child_process';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import { onTestFinished } from 'vitest';
import type { Log } from '../../src/index.ts';
import { untilAborted } from './reading.ts';

/** Shares a topic in this process, under a group of the same name, and records what it is given. */
export function shareHere(log: Log, topic: string) {
  const stop = new AbortController();
  const running = new Set<number>();
  const starts: number[] = [];
  const done = log.share({
    group: topic,
    topic,
    signal: stop.signal,
    work: async (partition, signal) => {
      starts.push(partition);
      running.add(partition);
      await untilAborted(signal);
      running.delete(partition);
    },
  });
  const leave = (): Promise<void> => (stop.abort(), done);
  onTestFinished(leave);
  return { starts, owned: () => [...running].sort(), leave };
}

export function shareElsewhere(options: { topic: string; directory?: string; settings?: object }) {
  const script = fileURLToPath(new URL('sharer-process.ts', import.meta.url));
  const child = spawn(process.execPath, ['--import', 'tsx', script, JSON.stringify(options)], {
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const lines: string[] = [];
  createInterface(child.stdout).on('line', (line) => lines.push(line));
  onTestFinished(() => void child.kill('SIGKILL'));
  return { child, lines };
}

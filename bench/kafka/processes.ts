import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
const MOST_MS = 900_000;
const running = new Set();
process.on('exit', () => running.forEach((child) => child.kill('SIGKILL')));

/** A child process, with what it has logged and its peak memory in MiB, which only Linux tells. */
export function launch(command, args, env = {}) {
  const child = spawn(command, args, {
    stdio: ['ignore', 'ignore', 'pipe'],
    env: { ...process.env, ...env },
  });
  running.add(child);
  const it = { log: '', peak: 0, ended: undefined, stop: undefined };
  const look = () => (it.peak = Math.max(it.peak, peakOf(child.pid)));
  const watch = setInterval(look, 100);
  child.stderr.on('data', (text) => (it.log += text));
  let isStopping = false;
  it.ended = once(child, 'close').then(([status]) => {
    clearInterval(watch);
    running.delete(child);
    if (status !== 0 && !isStopping)
      throw new Error(
        `${command} ${args.slice(0, 3).join(' ')} ended with ${status}\n${it.log.slice(-3000)}`,
      );
  });
  it.stop = () => {
    look();
    isStopping = true;
    child.kill('SIGTERM');
    return it.ended;
  };
  return it;
}

/** The largest of a process and its children. One that has ended counts for nothing, and its last reading stands. */
function peakOf(pid) {
  try {
    const own = Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))[1]) / 1024;
    const children = readFileSync(`/proc/${pid}/task/${pid}/children`, 'utf8').split(' ').filter(Boolean);
    return Math.max(own, ...children.map(peakOf));
  } catch {
    return 0;
  }
}

export function exdate(args, env) {
  return launch(process.execPath, [`${ROOT}bin/exdate.js`, ...args], env);
}

export async function until(isDone, everyMs = 50) {
  const deadline = performance.now() + MOST_MS;
  while (!(await isDone())) {
    if (performance.now() > deadline) throw new Error(`Gave up waiting for ${isDone}`);
    await setTimeout(everyMs);
  }
}

export async function seconds(job) {
  const start = performance.now();
  await job();
  return (performance.now() - start) / 1000;
}

import { expect } from 'vitest';
import { clientOf, PATIENTLY } from '../../services/console/test/serving.ts';
import { scratch, startExdate } from '../support/command.ts';

/** The built command, once it has logged where its console is. */
export async function startConsole(args, env) {
  const started = startExdate(['run', ...args], { TMPDIR: scratch(), ...env });
  await expect.poll(() => started.output.stderr, PATIENTLY).toContain('The console is at');
  return { ...started, ...clientOf(/"url":"([^"]+)"/.exec(started.output.stderr)[1]) };
}

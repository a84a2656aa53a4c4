// The entry point of a thread. It does the steps that it is sent, one at a time, until it is stopped.
import { on } from 'node:events';
import { parentPort, workerData } from 'node:worker_threads';
import { withDeployment } from '../connect.ts';
import { failureOf, type Reply } from './replies.ts';
import { runStep, type Step } from './step.ts';

if (!parentPort) throw new Error('This script runs only as a thread of "exdate adjust"');
const reply: (message: Reply) => void = parentPort.postMessage.bind(parentPort);
const steps = on(parentPort, 'message') as AsyncIterable<[Step]>;

try {
  await withDeployment({ data: String(workerData) }, 'scratch', async (deployment) => {
    for await (const [step] of steps) {
      await runStep(deployment, step, (...count) => reply({ type: 'count', count }));
      reply({ type: 'done' });
    }
  });
} catch (error) {
  reply({ type: 'failed', failure: failureOf(error) });
}

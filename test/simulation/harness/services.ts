import { AdjusterTask } from '@exdate/adjuster';
import { IntakeTask } from '@exdate/intake';
import { WriterLost } from '@exdate/log';
import { Deployment, SILENT } from '@exdate/runtime';
import type { Random } from '../random.ts';
import { withUnreliableCheckpoints } from './checkpoints.ts';
import { Crash, faultyLog } from './faults.ts';

const MOST_ROUNDS = 5_000;

/** The real tasks of every partition, stepped one at a time in an order that the seed decides. */
export class Services {
  private readonly slots;
  private readonly faultRate: number;

  constructor(
    deployment: Deployment,
    services: ('intake' | 'adjuster')[],
    private readonly random: Random,
    private readonly note: (event: string) => void,
  ) {
    this.faultRate = random.pick([0, 0.02, 0.05, 0.1]);
    const log = withUnreliableCheckpoints(faultyLog(deployment, random, this.faultRate, note), random, note);
    const faulty = new Deployment(log, deployment.prefix, deployment.layout, deployment.schemas);
    const checkpoints = { after: random.pick([0, 60]) };
    const monitor = {
      ...SILENT,
      log: (_, __, details) => details?.fromCheckpoint && note('restore from a checkpoint'),
    };
    const options = () => ({ batchSize: random.pick([1, 4, 20, 1000]), checkpoints, monitor });
    const Tasks = { intake: IntakeTask, adjuster: AdjusterTask };
    this.slots = services.flatMap((service) =>
      deployment.partitions.map((partition) => ({
        service,
        start: () => Tasks[service].start(faulty, partition, options()),
      })),
    );
  }

  async stepSome(steps: number) {
    for (let step = 0; step < steps; step++) await this.step(this.random.pick(this.slots));
  }

  async runUntilIdle() {
    // Twice, because a step that only reads ahead reports no work and may yet lead to some.
    for (let [round, quiet] = [0, 0]; quiet < 2; round++) {
      if (round === MOST_ROUNDS) throw new Error('The services never come to rest');
      let worked = false;
      for (const slot of this.random.shuffled(this.slots)) worked = (await this.step(slot)) || worked;
      quiet = worked ? 0 : quiet + 1;
    }
  }

  private async step(slot) {
    const former = slot.task;
    if (former && !this.random.chance(this.faultRate / 8)) return this.stepTask(slot, former);
    slot.task = await slot.start();
    // A rebalance: the former owner has not heard of it, and goes on.
    return (former && (await this.stepTask(slot, former))) || this.stepTask(slot, slot.task);
  }

  private async stepTask(slot, task) {
    try {
      return await task.step(0);
    } catch (error) {
      if (error instanceof WriterLost) await task.close();
      else if (!(error instanceof Crash)) throw error;
      if (task === slot.task) slot.task = undefined;
      else this.note(`zombie in the ${slot.service}`);
      return true;
    }
  }
}

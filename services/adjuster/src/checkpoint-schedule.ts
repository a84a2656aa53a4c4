import { writeCheckpoint, type Replay } from '@exdate/history';
import type { Deployment, Monitor } from '@exdate/runtime';
import type { Restored } from './restore.ts';

export interface CheckpointOptions {
  /** A seal gets a checkpoint once a replay would take more facts and records than this. By default it follows the book's size. */
  readonly after?: number;
  /** False while a checkpoint would hold up other work in the process. It is put off, up to the next fact. */
  readonly isQuiet?: () => boolean;
}

const LEAST_WORK = 20_000;
/** So writing checkpoints takes a small share of the time, however many venues close in an evening. */
const BYTES_FOR_EACH_WORK = 100;

/** Writes a partition's checkpoints, at the seals where one saves more than it costs. */
export class CheckpointSchedule {
  /** Facts and records since the last one. */
  work: number;
  private readonly replay: Replay;
  private lastBytes: number;

  constructor(
    private readonly deployment: Deployment,
    private readonly partition: number,
    { replay, work, from }: Restored,
    private readonly monitor: Monitor,
    private readonly options: CheckpointOptions | undefined,
  ) {
    this.replay = replay;
    this.work = work;
    this.lastBytes = from?.textBytes ?? 0;
  }

  get isDue(): boolean {
    if (!this.options || !this.replay.isAtSeal) return false;
    return this.work > (this.options.after ?? Math.max(LEAST_WORK, this.lastBytes / BYTES_FOR_EACH_WORK));
  }

  get isQuiet(): boolean {
    return this.options?.isQuiet?.() ?? true;
  }

  /** Only when all that the replay has taken is committed. A failure stops nothing. */
  async write(): Promise<void> {
    const { deployment, partition, replay, monitor } = this;
    this.work = 0;
    try {
      const { seal, textBytes } = await writeCheckpoint(deployment, partition, replay.saved);
      this.lastBytes = textBytes;
      monitor.log('info', 'Checkpoint written', { service: 'adjuster', partition, seal: seal.number });
    } catch (error) {
      monitor.log('warn', 'No checkpoint could be written, so the next start will take longer', {
        partition,
        cause: String(error),
      });
    }
  }
}

import {
  listCheckpoints,
  proveCheckpoint,
  type Checkpoint,
  type Finding,
  type Replay,
} from '@exdate/history';
import { MissingRight } from '@exdate/log';
import type { Seal } from '@exdate/messages';
import type { Deployment } from '@exdate/runtime';

/** Holds each of a partition's checkpoints against the replay, as that passes the checkpoint's seal. */
export class CheckpointProofs {
  /** The first that holds another state than the journal gives. */
  finding: Finding | undefined;
  private notes: string[] = [];
  private listed: readonly Checkpoint[] | undefined;

  constructor(
    private readonly deployment: Deployment,
    private readonly partition: number,
  ) {}

  /** Call it when the replay has just taken the fact that made these seals. */
  async prove(seals: readonly Seal[], replay: Replay): Promise<void> {
    const { deployment, partition } = this;
    for (const checkpoint of (this.listed ??= await this.list())) {
      const seal = seals.find(({ number }) => number === checkpoint.seal.number);
      if (!seal) continue;
      // Nobody begins from a checkpoint that names another digest.
      const proof =
        seal.digest === checkpoint.seal.digest
          ? await proveCheckpoint(deployment, checkpoint, replay)
          : undefined;
      if (proof?.verdict === 'differs')
        this.finding ??= {
          kind: 'altered',
          topic: 'checkpoints',
          partition,
          id: `checkpoint ${checkpoint.number}`,
          detail: `The checkpoint at seal ${seal.number}, of ${seal.venue} on ${seal.date}, differs from the replay in ${proof.where}`,
        };
      else if (proof?.verdict !== 'proved')
        this.notes.push(
          `The checkpoint of partition ${partition} at seal ${seal.number} is damaged, stale or replaced, so it was not proved. Nothing begins from it`,
        );
    }
  }

  /** Returns an audit's notes. The next audit lists the checkpoints afresh. */
  finish(): string[] {
    const { notes } = this;
    [this.notes, this.listed] = [[], undefined];
    return notes;
  }

  private async list(): Promise<Checkpoint[]> {
    const { deployment, partition } = this;
    const checkpoints = await listCheckpoints(deployment, partition);
    if (checkpoints.length > 0) return checkpoints;
    // To other readers, checkpoints that they may not read are simply not there.
    await deployment.checkpoints.labels(partition).catch((error: unknown) => {
      if (error instanceof MissingRight)
        this.notes.push(
          `The checkpoints of partition ${partition} were not proved, since this user may not read their topic`,
        );
    });
    return [];
  }
}

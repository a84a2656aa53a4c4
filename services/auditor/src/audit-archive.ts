import {
  ControlTotals,
  Replay,
  type Archive,
  type AuditReport,
  type Finding,
  type Sink,
} from '@exdate/history';
import { decodeRecord, type Seal } from '@exdate/messages';
import { reportOf } from './report.ts';

/** Replays an archive's facts and holds each seal against the one that was published. It needs no log. */
export async function auditArchive(archive: Archive): Promise<AuditReport> {
  const { partitions } = archive.manifest;
  const totals = new ControlTotals();
  const audits = Array.from(
    { length: partitions },
    (_, partition) => new SealAudit(partition, archive, totals),
  );
  let unadjusted = 0;

  for await (const { partition, topic, adjusted, values } of archive.runs()) {
    const audit = audits[partition];
    for (const value of audit ? values : []) {
      if (topic === 'seals') audit?.published.push(decodeRecord(archive.schemas, 'seals', value));
      else if (!adjusted) unadjusted += 1;
      else {
        const paused = audit?.replay.apply(value, audit);
        if (paused) await paused;
      }
    }
  }

  const unsealed = audits.reduce(
    (sum, audit) => sum + audit.replay.book.facts - (audit.published.at(-1)?.fact_index ?? 0),
    unadjusted,
  );
  const notes =
    unsealed > 0
      ? [`${unsealed} facts came after the last seals, so only the archive's checksum covers them`]
      : [];
  return reportOf(
    audits.map(({ partition, results, replay: { book, lastSeal } }) => ({
      partition,
      facts: book.facts,
      results,
      seals: lastSeal.number,
      digest: lastSeal.digest,
    })),
    audits.flatMap((audit) => audit.finding ?? []),
    notes,
    totals,
  );
}

class SealAudit implements Sink {
  readonly replay: Replay;
  readonly published: Seal[] = [];
  results = 0;
  private first: Finding | undefined;

  constructor(
    readonly partition: number,
    archive: Archive,
    private readonly totals: ControlTotals,
  ) {
    const { partitions, firstEdition } = archive.manifest;
    this.replay = new Replay(archive.schemas, {
      partition,
      partitions,
      firstEdition,
      journal: () => archive.journal(partition),
    });
  }

  get finding(): Finding | undefined {
    const extra = this.published[this.replay.lastSeal.number];
    return this.first ?? (extra && this.about('added', extra, 'the facts do not give it'));
  }

  record: Sink['record'] = (_topic, _partition, _key, _value, output) => {
    this.results += 1;
    if (output.topic === 'journal' || output.topic === 'rejects') return;
    if (output.topic !== 'seals') return this.totals.add(output);
    const { seal } = output;
    const published = this.published[seal.number - 1];
    if (!published)
      this.first ??= this.about('missing', seal, 'the facts give it, but the archive does not have it');
    else if (published.digest !== seal.digest)
      this.first ??= this.about(
        'altered',
        seal,
        `its digest is ${published.digest}, and the facts give ${seal.digest}`,
      );
  };

  pause(): undefined {
    return undefined;
  }

  private about(kind: Finding['kind'], { number, venue, date }: Seal, detail: string): Finding {
    const { partition } = this;
    return {
      kind,
      topic: 'seals',
      partition,
      id: `${partition}:${number}`,
      detail: `The seal of ${venue} on ${date}: ${detail}`,
    };
  }
}

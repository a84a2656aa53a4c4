import { isResultTopic } from '@exdate/book';
import type { Finding } from '@exdate/history';
import { decodeResult, flatten, framed, HEADER_BYTES, type Topic } from '@exdate/messages';
import type { Deployment } from '@exdate/runtime';

/** A record without its schema id, as strings of bytes, which compare and key cheaply. */
export interface Entry {
  readonly key: string;
  /** Null for a tombstone. */
  readonly body: string | null;
}

export function entryOf(key: string | Buffer | null, value: Buffer | null): Entry {
  return { key: key === null ? '' : key.toString(), body: value && value.toString('latin1', HEADER_BYTES) };
}

/** Names the records of one partition of one topic, and says how they differ. */
export class Differences {
  constructor(
    private readonly deployment: Deployment,
    private readonly topic: Topic,
    private readonly partition: number,
  ) {}

  finding(kind: Finding['kind'], entry: Entry, detail: string): Finding {
    const { revision, fact_index: factIndex } = this.fields(entry);
    const which =
      typeof revision === 'number' && typeof factIndex === 'number'
        ? `Revision ${revision}, of fact ${factIndex}: `
        : '';
    return { kind, topic: this.topic, partition: this.partition, id: entry.key, detail: which + detail };
  }

  altered(expected: Entry, published: Entry): Finding {
    const [should, is] = [this.fields(expected), this.fields(published)];
    const changed = Object.keys(is).filter(
      (name) => JSON.stringify(is[name]) !== JSON.stringify(should[name]),
    );
    const detail = changed.map(
      (name) =>
        `${name} is ${JSON.stringify(is[name])}, and the replay gives ${JSON.stringify(should[name])}`,
    );
    return this.finding(
      'altered',
      expected,
      detail.join('; ') || 'its bytes are not those that the replay gives',
    );
  }

  revisionOf(entry: Entry): unknown {
    return this.fields(entry).revision;
  }

  /** Empty for bytes that cannot be read. */
  private fields({ body }: Entry): Record<string, unknown> {
    const { deployment, topic } = this;
    try {
      const message = framed(deployment.schemas.idOf(topic), Buffer.from(body ?? '', 'latin1'));
      return {
        ...(isResultTopic(topic)
          ? flatten(decodeResult(deployment.schemas, topic, message))
          : (deployment.schemas.decode(topic, message) as object)),
      };
    } catch {
      return {};
    }
  }
}

import type { Finding } from '@exdate/history';
import { HEADER_BYTES, isSameMeaning, type Topic } from '@exdate/messages';
import { figure, formatCents, type Figure } from '@exdate/rules';
import type { Deployment } from '@exdate/runtime';

/** A record without its schema id, as strings of bytes, which compare and key cheaply. */
export interface RecordBytes {
  readonly key: string;
  /** Null for a tombstone. */
  readonly body: string | null;
}

export function bytesOf(key: string | Buffer | null, value: Buffer | null): RecordBytes {
  return { key: key === null ? '' : key.toString(), body: value && value.toString('latin1', HEADER_BYTES) };
}

export interface Rewordings {
  readonly count: number;
  readonly first: string;
}

type Columns = Record<string, unknown>;

/** Other words may not bring other figures. Those of one or two digits are let pass, as in "to 4 places". */
function figuresIn(columns: Columns): Figure[] {
  const text = Object.values(columns).map(shown).join(' ');
  return (text.match(/\d+\.\d+|\d{3,}/g) ?? []).map((digits) => figure(digits));
}

function shown(value: unknown): string {
  return JSON.stringify(typeof value === 'bigint' ? formatCents(value) : value);
}

/** Names the records of one partition of one topic, and says how they differ. */
export class Differences {
  /** The first fact whose records are sealed by their meaning. Before it, every byte counts. */
  meaningFrom = Infinity;
  /** Records that say what the replay says, in other words. */
  reworded: Rewordings | undefined;

  constructor(
    private readonly deployment: Deployment,
    private readonly topic: Topic,
    private readonly partition: number,
  ) {}

  /** A record that another release wrote in its own version of the schema, as this release would write it. */
  inOwnSchema(value: Buffer | null): Buffer | null {
    const { topic } = this;
    const { schemas } = this.deployment;
    if (value === null || schemas.versionOf(topic, value)) return value;
    try {
      const columns = schemas.decode(topic, value) as Columns;
      return this.isSealedByMeaning(columns) ? schemas.encode(topic, columns) : value;
    } catch {
      return value;
    }
  }

  /** True if two records differ in their words alone, and no seal covers those. It counts them. */
  acceptsAsReworded(expected: RecordBytes, published: RecordBytes): boolean {
    const [should, is] = [this.columns(expected), this.columns(published)];
    const isComparable =
      Object.keys(is).length > 0 && String(Object.keys(should)) === String(Object.keys(is));
    if (!isComparable || !this.isSealedByMeaning(should) || !isSameMeaning(this.topic, should, is))
      return false;
    const known = new Set(figuresIn(should));
    if (!figuresIn(is).every((each) => known.has(each))) return false;
    this.reworded = { count: (this.reworded?.count ?? 0) + 1, first: this.reworded?.first ?? expected.key };
    return true;
  }

  finding(kind: Finding['kind'], record: RecordBytes, detail: string): Finding {
    const { revision, fact_index: factIndex } = this.columns(record);
    const which =
      typeof revision === 'number' && typeof factIndex === 'number'
        ? `Revision ${revision}, of fact ${factIndex}: `
        : '';
    return { kind, topic: this.topic, partition: this.partition, id: record.key, detail: which + detail };
  }

  altered(expected: RecordBytes, published: RecordBytes): Finding {
    const [should, is] = [this.columns(expected), this.columns(published)];
    const detail = Object.keys(is)
      .filter((name) => shown(is[name]) !== shown(should[name]))
      .map((name) => `${name} is ${shown(is[name])}, and the replay gives ${shown(should[name])}`);
    return this.finding(
      'altered',
      expected,
      detail.join('; ') || 'its bytes are not those that the replay gives',
    );
  }

  revisionOf(record: RecordBytes): unknown {
    return this.columns(record).revision;
  }

  /** A reject gives its fact as its source. */
  private isSealedByMeaning({ fact_index, source_offset }: Columns): boolean {
    return Number(fact_index ?? source_offset) >= this.meaningFrom;
  }

  /** Empty for bytes that cannot be read. */
  private columns({ body }: RecordBytes): Columns {
    return { ...this.deployment.schemas.decodeBody(this.topic, Buffer.from(body ?? '', 'latin1')) };
  }
}

import {
  Book,
  contractOf,
  partitionOf,
  type BookOptions,
  type BookState,
  type Fact,
  type Output,
  type Recall,
} from '@exdate/book';
import {
  ByteWriter,
  decodeFact,
  encodeFact,
  encodeId,
  encodeResult,
  keyOfFact,
  keyOfReject,
  rejectOf,
  Unreadable,
  type LogEdition,
  type RecordFormat,
  type SchemaSet,
  type Seal,
  type Topic,
} from '@exdate/messages';
import { VENUE_CODES, type Day, type Venue } from '@exdate/rules';
import { editionNumbered, EDITIONS } from '@exdate/runtime';
import { NO_SEAL, SealChain, type Link } from './seal-chain.ts';
import { Trail, type TrailState } from './trail.ts';

/** Takes each record that a fact gives rise to. The bytes are valid only during the call. */
export interface Sink {
  record(
    topic: Topic,
    partition: number,
    key: string | Buffer,
    value: Buffer | null,
    output: Output | SealOutput,
  ): void;
  /** Told of each fact before its records. */
  fact?(fact: Fact): void;
  /** Called between chunks of records. A promise holds the replay until it settles. */
  pause(): Promise<void> | undefined;
}

export interface SealOutput {
  readonly topic: 'seals';
  readonly seal: Seal;
}

export interface ReplayOptions extends BookOptions {
  /** By default all that this release has. */
  readonly editions?: readonly LogEdition[];
  /** The partition's facts from its start. An override that reaches behind the window needs them. */
  readonly journal?: () => AsyncIterable<readonly (Buffer | null)[]>;
}

/** A replay as it stood at a seal. */
export interface Saved {
  readonly book: BookState;
  readonly link: Link;
  readonly trail: TrailState;
  /** In the journal, after the fact that made the seal. */
  readonly offset: number;
}

/**
 * Turns one journal partition into the bytes of its results and seals. The adjuster publishes them, the
 * auditor compares them, and a restart throws them away: all three run this same code.
 */
export class Replay {
  readonly book: Book;
  private readonly chain: SealChain;
  private readonly trail: Trail;
  private offset: number;

  constructor(
    private readonly schemas: SchemaSet,
    private readonly place: ReplayOptions,
    saved?: Saved,
  ) {
    this.book = new Book({ ...place, editions: place.editions ?? EDITIONS }, saved?.book);
    this.chain = new SealChain(saved?.link ?? NO_SEAL);
    this.trail = new Trail(place.partition, saved?.trail);
    this.offset = saved?.offset ?? 0;
  }

  /** That of the edition in force. The fact that upgrades is sealed the old way, and all that it causes the new. */
  get format(): RecordFormat {
    return editionNumbered(this.book.settings.edition, this.place.editions).format;
  }

  get lastSeal(): Link {
    return this.chain.last;
  }

  /** Only at a seal can a replay be saved, because a digest under way cannot. */
  get isAtSeal(): boolean {
    return this.chain.facts === 0 && this.chain.last.number > 0;
  }

  get saved(): Saved {
    if (!this.isAtSeal) throw new Error('A replay can be saved only at a seal');
    return { book: this.book.state, link: this.chain.last, trail: this.trail.state, offset: this.offset };
  }

  /**
   * Returns a promise only when the sink asked for a pause, since most facts need none. A replay that will
   * be saved, or held against a checkpoint, needs each fact's offset.
   */
  apply(message: Buffer | null, sink: Sink, offset = -1): Promise<void> | undefined {
    if (message === null) throw new Unreadable('unreadable', 'A fact in the journal is empty');
    const fact = decodeFact(this.schemas, message);
    this.chain.add('fact', this.format.sealedFact(fact, message, this.schemas.versionOf('journal', message)));
    this.offset = offset + 1;
    this.trail.journalled(fact, this.book.facts + 1, offset);
    sink.fact?.(fact);
    const closed = contractOf(fact)
      ? undefined
      : VENUE_CODES.map((venue) => this.book.closedThrough(venue) ?? '');
    const recall = this.book.recallFor(fact);
    if (!recall) return this.drain(this.book.apply(fact), closed, sink);
    return this.feed(recall).then(() => this.drain(this.book.apply(fact), closed, sink));
  }

  private async feed(recall: Recall): Promise<void> {
    let left = this.book.facts;
    for await (const messages of this.place.journal?.() ?? []) {
      for (const message of messages.slice(0, left))
        recall.take(decodeFact(this.schemas, message ?? Buffer.alloc(0)));
      if ((left -= messages.length) <= 0) break;
    }
    recall.finish();
  }

  private drain(
    chunks: Iterator<Output[], void>,
    closed: readonly Day[] | undefined,
    sink: Sink,
  ): Promise<void> | undefined {
    for (let chunk = chunks.next(); !chunk.done; chunk = chunks.next()) {
      const { format } = this;
      for (const output of chunk.value) this.emit(output, format, sink);
      const paused = sink.pause();
      if (paused) return paused.then(() => this.drain(chunks, closed, sink));
    }
    // A day-close that was held takes effect with its release, so it is the book that tells when to seal.
    for (const [at, venue] of closed ? VENUE_CODES.entries() : []) {
      const date = this.book.closedThrough(venue) ?? '';
      if (date > (closed?.[at] ?? date)) this.seal(venue, date, sink);
    }
    return undefined;
  }

  private emit(output: Output, format: RecordFormat, sink: Sink): void {
    const { schemas, chain } = this;
    const { partition, partitions } = this.place;
    if (output.topic === 'journal') {
      const value = encodeFact(schemas, output.fact, format.schemaOf('journal'));
      chain.add('journal', format.sealedFact(output.fact, value, format.schemaOf('journal')));
      this.trail.sent(output.fact);
      sink.record('journal', homeOf(output.fact, partitions), keyOfFact(output.fact), value, output);
    } else if (output.topic === 'rejects') {
      const { code, figures, reason, factIndex, fact } = output;
      const source = { source_topic: 'journal', source_partition: partition, source_offset: factIndex };
      const reject = rejectOf({
        stage: 'adjuster',
        code,
        figures,
        reason,
        ...source,
        original: Buffer.from(JSON.stringify(fact)),
      });
      const value = schemas.encode('rejects', reject, format.schemaOf('rejects'));
      chain.add('rejects', format.sealedReject(reject, value));
      sink.record('rejects', partitions + partition, keyOfReject(reject), value, output);
    } else if (output.topic === 'positions' && output.entry === 'reversal') {
      const key = encodeId(output);
      chain.add('tombstone', tombstone.start(0).long(key.length).raw(key).finish());
      sink.record('positions', partition, key, null, output);
    } else {
      const key = encodeId(output);
      const value = encodeResult(schemas, output, key, format.schemaOf(output.topic));
      chain.add(output.topic, format.sealedResult(output, value));
      sink.record(output.topic, partition, key, value, output);
    }
  }

  private seal(venue: Venue, date: Day, sink: Sink): void {
    const { partition } = this.place;
    const { edition, window } = this.book.settings;
    const seal: Seal = {
      partition,
      venue,
      date,
      fact_index: this.book.facts,
      edition,
      window,
      ...this.chain.seal(),
    };
    const value = this.schemas.encode('seals', seal, this.format.schemaOf('seals'));
    sink.record('seals', partition, `${partition}:${seal.number}`, value, { topic: 'seals', seal });
  }
}

const tombstone = new ByteWriter();

/** The partition that a handover goes to. */
export function homeOf(fact: Fact, partitions: number): number {
  const about = contractOf(fact);
  if (!about) throw new Error(`A ${fact.type} belongs to every partition`);
  return partitionOf(about.venue, about.contract, partitions);
}

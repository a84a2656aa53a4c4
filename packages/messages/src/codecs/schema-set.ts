import { getOrAdd } from '@exdate/book';
import { ByteReader } from '../avro/byte-reader.ts';
import { checkLengths } from '../avro/check-lengths.ts';
import { compile, type Type } from '../avro/compile.ts';
import { bodyOf, framed, HEADER_BYTES, schemaIdOf } from '../avro/framing.ts';
import { entryOf, type Topic } from '../topics.ts';

/** Where schemas are looked up: a registry, the embedded log, or an archive. */
export interface SchemaSource {
  schemaOf(id: number): Promise<string | undefined>;
}

/** A message that cannot be decoded. */
export class Unreadable extends Error {
  override readonly name = 'Unreadable';

  constructor(
    readonly code: 'unreadable' | 'unknown-schema',
    reason: string,
  ) {
    super(reason);
  }
}

const types = new Map<Topic, Type>();

/** Inputs are checked as text, and everywhere else money is cents. */
function compileFor(topic: Topic, schema?: string): Type {
  return compile(schema ?? entryOf(topic).schema, topic.startsWith('in.') ? 'text' : 'cents');
}

export function typeOf(topic: Topic): Type {
  return getOrAdd(types, topic, () => compileFor(topic));
}

/** This release's schema ids, and a reader for each other schema that turns up. */
export class SchemaSet {
  private readonly texts = new Map<number, string>();
  private readonly readers = new Map<string, (message: Buffer) => unknown>();

  constructor(
    private readonly source: SchemaSource,
    private readonly ids: ReadonlyMap<Topic, number> = new Map(),
  ) {}

  /** Zero where the schema is not registered, which does for a replay that is only hashed or compared. */
  idOf(topic: Topic): number {
    return this.ids.get(topic) ?? 0;
  }

  private isOwn(topic: Topic, message: Buffer): boolean {
    const id = schemaIdOf(message);
    return id !== undefined && id === this.ids.get(topic);
  }

  /** Whether a message's schema is this topic's, or compatible with it. Prepare it first. */
  canRead(topic: Topic, message: Buffer): boolean {
    try {
      return this.isOwn(topic, message) || this.reader(topic, message) !== undefined;
    } catch {
      return false;
    }
  }

  /** Fetches the schemas that these records need, so that decoding need not wait. */
  async prepare(topic: Topic, records: readonly { readonly value: Buffer | null }[]): Promise<void> {
    const wanted = new Set<number>();
    const own = this.ids.get(topic);
    for (const { value } of records) {
      const id = value ? schemaIdOf(value) : undefined;
      if (id !== undefined && id !== own && id >= 0 && !this.texts.has(id)) wanted.add(id);
    }
    // An unknown id is asked for again next time, since it may have been registered by then.
    for (const id of wanted) {
      const text = await this.source.schemaOf(id);
      if (text !== undefined) this.texts.set(id, text);
    }
  }

  encode(topic: Topic, value: object): Buffer {
    return framed(this.idOf(topic), typeOf(topic).toBuffer(value));
  }

  /** Reads a message in this release's schema the quick way. Undefined leaves it to `decode`, which says why. */
  tryOwn<Value>(
    topic: Topic,
    message: Buffer,
    read: (reader: ByteReader) => Value | undefined,
  ): Value | undefined {
    if (!this.isOwn(topic, message)) return undefined;
    try {
      const reader = new ByteReader(message, HEADER_BYTES);
      const value = read(reader);
      return reader.left === 0 ? value : undefined;
    } catch {
      return undefined;
    }
  }

  /** A message in any compatible schema, as this release's record. Throws `Unreadable`. */
  decode(topic: Topic, message: Buffer): unknown {
    const read = this.reader(topic, message);
    try {
      return read(message);
    } catch (error) {
      throw new Unreadable(
        'unreadable',
        `The message does not fit its schema ${schemaIdOf(message)}: ${causeOf(error)}`,
      );
    }
  }

  private reader(topic: Topic, message: Buffer): (message: Buffer) => unknown {
    const id = schemaIdOf(message);
    if (id === undefined)
      throw new Unreadable('unreadable', 'The message is not Avro in the Confluent framing');
    return getOrAdd(this.readers, `${topic} ${id}`, () => this.readerFor(topic, id));
  }

  private readerFor(topic: Topic, id: number): (message: Buffer) => unknown {
    const own = typeOf(topic);
    const text = this.texts.get(id);
    const isOwn = id === this.ids.get(topic);
    if (!isOwn && text === undefined)
      throw new Unreadable('unknown-schema', `The registry has no schema with id ${id}`);
    try {
      const writer = isOwn ? own : compileFor(topic, text);
      const resolver = isOwn ? undefined : own.createResolver(writer);
      return (message) => {
        checkLengths(writer, new ByteReader(message, HEADER_BYTES));
        return own.fromBuffer(bodyOf(message), resolver) as unknown;
      };
    } catch (error) {
      throw new Unreadable(
        'unknown-schema',
        `Schema ${id} is not compatible with that of ${topic}: ${causeOf(error)}`,
      );
    }
  }
}

function causeOf(error: unknown): string {
  return (error instanceof Error ? error.message : String(error)).slice(0, 300);
}

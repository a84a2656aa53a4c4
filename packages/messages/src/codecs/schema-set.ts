import { getOrAdd } from '@exdate/book';
import { ByteReader } from '../avro/byte-reader.ts';
import { checkLengths } from '../avro/check-lengths.ts';
import { compile, type Type } from '../avro/compile.ts';
import type { RecordSchema } from '../avro/fields.ts';
import { bodyOf, framed, HEADER_BYTES, schemaIdOf } from '../avro/framing.ts';
import { CATALOGUE, entryOf, type Topic } from '../topics.ts';

/** Where schemas are looked up: a registry, the embedded log, or an archive. */
export interface SchemaSource {
  /** `withheld` says why a schema that exists cannot be had. */
  schemaOf(id: number, topic: Topic): Promise<string | { readonly withheld: string } | undefined>;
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

/** Inputs are checked as text, and everywhere else money is cents. */
function compileFor(topic: Topic, schema: RecordSchema | string): Type {
  return compile(schema, topic.startsWith('in.') ? 'text' : 'cents');
}

const types = new Map<RecordSchema, Type>();

function typeOf(topic: Topic, version: RecordSchema = entryOf(topic).schema): Type {
  return getOrAdd(types, version, () => compileFor(topic, version));
}

/** A topic's schema in this release or in an earlier edition, with its id if it is registered. */
export interface SchemaVersion {
  readonly topic: Topic;
  readonly schema: RecordSchema;
  readonly id?: number;
}

/** The ids of the schemas that this release has, and a reader for each other schema that turns up. */
export class SchemaSet {
  private readonly versions: readonly SchemaVersion[];
  private readonly ids = new Map<RecordSchema, number>();
  /** By topic and id, the versions that this release has. Those can be read the quick way. */
  private readonly known = new Map<Topic, Map<number, RecordSchema>>();
  private readonly texts = new Map<number, string>();
  private readonly withheld = new Map<number, string>();
  private readonly readers = new Map<string, (message: Buffer) => unknown>();

  constructor(
    private readonly source: SchemaSource,
    ids: ReadonlyMap<Topic, number> = new Map(),
    earlier: readonly SchemaVersion[] = [],
  ) {
    this.versions = [
      ...CATALOGUE.map(({ topic, schema }) => ({ topic, schema, id: ids.get(topic) })),
      ...earlier,
    ];
    for (const version of this.versions) {
      if (version.id === undefined) continue;
      this.ids.set(version.schema, version.id);
      this.recognise(version.id, version);
    }
  }

  /** Zero where the schema is not registered, which does for a replay that is only hashed or compared. */
  idOf(topic: Topic): number {
    return this.idOfVersion(entryOf(topic).schema);
  }

  idOfVersion(schema: RecordSchema): number {
    return this.ids.get(schema) ?? 0;
  }

  /** The schema that a topic's records name by an id. Prepare one of them first. */
  textOf(topic: Topic, id: number): string | undefined {
    const version = this.known.get(topic)?.get(id);
    return version ? JSON.stringify(version) : this.texts.get(id);
  }

  /** Undefined for a message in a schema that this release does not have. */
  versionOf(topic: Topic, message: Buffer): RecordSchema | undefined {
    return this.known.get(topic)?.get(schemaIdOf(message) ?? -1);
  }

  /** Whether a message's schema is this topic's, or compatible with it. Prepare it first. */
  canRead(topic: Topic, message: Buffer): boolean {
    try {
      return this.versionOf(topic, message) !== undefined || this.reader(topic, message) !== undefined;
    } catch {
      return false;
    }
  }

  /** Fetches the schemas that these records need, so that decoding need not wait. */
  async prepare(topic: Topic, records: readonly { readonly value: Buffer | null }[]): Promise<void> {
    const wanted = new Set<number>();
    const known = this.known.get(topic);
    let last: number | undefined;
    for (const { value } of records) {
      const id = value ? schemaIdOf(value) : undefined;
      if (id === undefined || id === last) continue;
      last = id;
      if (id >= 0 && !known?.has(id) && !this.texts.has(id)) wanted.add(id);
    }
    // An unknown id is asked for again next time, since it may have been registered by then.
    for (const id of wanted) {
      const text = await this.source.schemaOf(id, topic);
      if (typeof text === 'object') this.withheld.set(id, text.withheld);
      else this.withheld.delete(id);
      if (typeof text !== 'string') continue;
      this.texts.set(id, text);
      for (const version of this.versions)
        if (JSON.stringify(version.schema) === text) this.recognise(id, version);
    }
  }

  encode(topic: Topic, value: object, version: RecordSchema = entryOf(topic).schema): Buffer {
    return framed(this.idOfVersion(version), typeOf(topic, version).toBuffer(value));
  }

  /** Reads a message in a schema that this release has. Undefined leaves it to `decode`, which says why. */
  tryQuickly<Value>(
    topic: Topic,
    message: Buffer,
    read: (reader: ByteReader, version: RecordSchema) => Value | undefined,
  ): Value | undefined {
    const version = this.versionOf(topic, message);
    if (!version) return undefined;
    try {
      const reader = new ByteReader(message, HEADER_BYTES);
      const value = read(reader, version);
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

  /** A record that has lost its schema id, in the first version that it fits. Undefined if it fits none. */
  decodeBody(topic: Topic, body: Buffer): object | undefined {
    for (const { schema } of this.versions.filter((version) => version.topic === topic)) {
      try {
        checkLengths(typeOf(topic, schema), new ByteReader(body, 0));
        return typeOf(topic, schema).fromBuffer(body) as object;
      } catch {
        continue;
      }
    }
    return undefined;
  }

  /** Today's version is first, so it holds where an earlier edition's is the same. */
  private recognise(id: number, { topic, schema }: SchemaVersion): void {
    getOrAdd(
      getOrAdd(this.known, topic, () => new Map<number, RecordSchema>()),
      id,
      () => schema,
    );
  }

  private reader(topic: Topic, message: Buffer): (message: Buffer) => unknown {
    const id = schemaIdOf(message);
    if (id === undefined)
      throw new Unreadable('unreadable', 'The message is not Avro in the Confluent framing');
    return getOrAdd(this.readers, `${topic} ${id}`, () => this.readerFor(topic, id));
  }

  private readerFor(topic: Topic, id: number): (message: Buffer) => unknown {
    const own = typeOf(topic);
    const schema = this.known.get(topic)?.get(id) ?? this.texts.get(id);
    if (schema === undefined)
      throw new Unreadable(
        'unknown-schema',
        this.withheld.get(id) ?? `The registry has no schema with id ${id}`,
      );
    try {
      const writer = typeof schema === 'string' ? compileFor(topic, schema) : typeOf(topic, schema);
      const resolver = writer === own ? undefined : own.createResolver(writer);
      return (message) => {
        checkLengths(writer, new ByteReader(message, HEADER_BYTES));
        return own.fromBuffer(bodyOf(message), resolver) as unknown;
      };
    } catch (error) {
      const hint = topic.startsWith('in.')
        ? ''
        : '. It may be of a later edition, which needs a later release of Exdate';
      throw new Unreadable(
        'unknown-schema',
        `Schema ${id} is not compatible with that of ${topic}: ${causeOf(error)}${hint}`,
      );
    }
  }
}

function causeOf(error: unknown): string {
  return (error instanceof Error ? error.message : String(error)).slice(0, 300);
}

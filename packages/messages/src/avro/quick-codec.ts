import { compileFunction } from 'node:vm';
import { dayFromEpoch, daysSinceEpoch, memoized } from '@exdate/rules';
import type { ByteReader } from './byte-reader.ts';
import type { ByteWriter } from './byte-writer.ts';
import { bytesToUnscaled, rescale, unscale, unscaledToBytes } from './decimal-bytes.ts';
import { isLeftOutWhenEmpty, type AvroType, type RecordSchema } from './fields.ts';
import { repeatingCodec } from './repeating-codec.ts';

/**
 * Writes and reads one of Exdate's own schemas, several times as fast as avsc does with logical types.
 * It checks nothing that the types promise, and throws on bytes that do not fit.
 */
export interface QuickCodec<Value = unknown> {
  write(writer: ByteWriter, value: Value): void;
  read(reader: ByteReader): Value;
}

function codec<Value>(
  write: (writer: ByteWriter, value: Value) => unknown,
  read: QuickCodec<Value>['read'],
): QuickCodec {
  return { write, read };
}

function exact(count: number): number {
  if (Math.abs(count) >= 2 ** 52) throw new RangeError('a number is too large to count exactly');
  return count;
}

const BYTES = codec<Buffer>(
  (writer, value) => writer.long(value.length).raw(value),
  (reader) => Buffer.from(reader.bytes(), 'latin1'),
);
const ENTRIES = listOf(
  codec<[string, string]>(
    (writer, [name, value]) => writer.string(name).string(value),
    (reader) => [reader.string(), reader.string()],
  ),
);
const MAP = codec<Record<string, string>>(
  (writer, value) => ENTRIES.write(writer, Object.entries(value)),
  (reader) => Object.fromEntries(ENTRIES.read(reader) as [string, string][]),
);

/** How a date or a decimal is stored. */
interface Conversion<Stored> {
  readonly method: 'long' | 'bytes';
  readonly example: string;
  readonly store: (value: string) => Stored;
  readonly load: (stored: Stored) => string;
}

const DATE: Conversion<number> = {
  method: 'long',
  example: '1970-01-01',
  store: daysSinceEpoch,
  load: dayFromEpoch,
};

/** A book has few distinct strikes, lots and prices, so each is converted once. */
const decimalOf = memoized((scale: number): Conversion<string> => ({
  method: 'bytes',
  example: '0',
  store: memoized((figure: string) => unscaledToBytes(unscale(figure, scale)).toString('latin1')),
  load: memoized((bytes: string) => rescale(bytesToUnscaled(Buffer.from(bytes, 'latin1')), scale)),
}));

function isPresent(reader: ByteReader): boolean {
  const branch = reader.long();
  if (branch !== 0 && branch !== 1) throw new RangeError('a union has no such branch');
  return branch === 1;
}

/** One value's part of a codec's source: an expression that reads it, and a statement that writes it. */
interface Source {
  readonly read: string;
  readonly write: (value: string) => string;
}

/**
 * As in avsc, a codec's two functions are generated, because a loop over field names is three times as slow.
 * Each field gets source of its own, and keeps its last value, since most are the same as in the record before.
 */
class CodecSource {
  private readonly given: unknown[] = [];
  private readonly variables: string[] = [];

  constructor(private readonly named: readonly RecordSchema[]) {}

  of(type: AvroType): Source {
    if (type === 'string') {
      const last = this.variable("''");
      return { read: `(${last} = reader.string(${last}))`, write: (value) => `writer.string(${value});` };
    }
    if (type === 'long')
      return { read: `${this.give(exact)}(reader.long())`, write: (value) => `writer.long(${value});` };
    if (type === 'boolean') return plain('flag');
    if (type === 'bytes') return this.through(BYTES);
    if (typeof type === 'string') {
      const record = this.named.find(({ name }) => name === type);
      if (record) return this.of(record);
    } else if (!('type' in type)) {
      const [first, present, ...others] = type;
      if (first === 'null' && present !== undefined && others.length === 0) return this.nullable(present);
    } else if (type.type === 'int') return this.converted(DATE);
    else if (type.type === 'bytes')
      return type.scale === 2 ? plain('cents') : this.converted(decimalOf(type.scale));
    else if (type.type === 'array') return this.through(listOf(codecOf(type.items, this.named)));
    else if (type.type === 'map') return this.through(MAP);
    else if (type.type === 'record') return this.through(repeatingCodec(quickCodec(type, this.named)));
    throw new Error(`There is no quick codec for ${JSON.stringify(type)}`);
  }

  compile<Value>({ read, write }: Source): QuickCodec<Value> {
    const body = `${this.variables.join(' ')}
      return { write(writer, value) { ${write('value')} }, read(reader) { return ${read}; } };`;
    const names = this.given.map((_, at) => `given${at}`);
    return (compileFunction(body, names) as (...given: unknown[]) => QuickCodec<Value>)(...this.given);
  }

  private nullable(type: AvroType): Source {
    const { read, write } = this.of(type);
    return {
      read: `(${this.give(isPresent)}(reader) ? ${read} : null)`,
      write: (value) => `if (${value} == null) writer.long(0); else { writer.long(1); ${write(value)} }`,
    };
  }

  /** Each pair of variables always stands for one value, since a conversion that throws changes neither. */
  private converted<Stored>({ method, example, store, load }: Conversion<Stored>): Source {
    const [toStored, toValue] = [this.give(store), this.give(load)];
    const pair = (): [string, string] => [
      this.variable(this.give(example)),
      this.variable(this.give(store(example))),
    ];
    const [[written, writtenAs], [read, readAs], next] = [pair(), pair(), this.variable('undefined')];
    return {
      read: `((${next} = reader.${method}(${readAs})) === ${readAs} || (${read} = ${toValue}(${next}), ${readAs} = ${next}), ${read})`,
      write: (value) =>
        `if (${value} !== ${written}) { ${writtenAs} = ${toStored}(${value}); ${written} = ${value}; } writer.${method}(${writtenAs});`,
    };
  }

  private through(inner: QuickCodec): Source {
    const name = this.give(inner);
    return { read: `${name}.read(reader)`, write: (value) => `${name}.write(writer, ${value});` };
  }

  private give(value: unknown): string {
    return `given${this.given.push(value) - 1}`;
  }

  private variable(first: string): string {
    const name = `last${this.variables.length}`;
    this.variables.push(`let ${name} = ${first};`);
    return name;
  }
}

function plain(method: 'flag' | 'cents'): Source {
  return { read: `reader.${method}()`, write: (value) => `writer.${method}(${value});` };
}

/** `named` are the records that the schema refers to by name, and `constants` are added to what is read. */
export function quickCodec<Value extends object>(
  schema: RecordSchema,
  named: readonly RecordSchema[] = [],
  constants: object = {},
): QuickCodec<Value> {
  const source = new CodecSource(named);
  const fields = schema.fields.map((field) => ({ field, ...source.of(field.type) }));
  const reads = [
    ...Object.entries(constants).map(([name, value]) => `${name}: ${JSON.stringify(value)}`),
    ...fields.map(
      ({ field, read }) => `${field.name}: ${read}${isLeftOutWhenEmpty(field) ? ' ?? undefined' : ''}`,
    ),
  ];
  return source.compile({
    read: `{ ${reads.join(', ')} }`,
    write: (value) => fields.map(({ field, write }) => write(`${value}.${field.name}`)).join(' '),
  });
}

export function codecOf(type: AvroType, named: readonly RecordSchema[]): QuickCodec {
  const source = new CodecSource(named);
  return source.compile(source.of(type));
}

function listOf(item: QuickCodec): QuickCodec {
  return codec<unknown[]>(
    (writer, values) => {
      if (values.length > 0) writer.long(values.length);
      for (const value of values) item.write(writer, value);
      writer.long(0);
    },
    (reader) => {
      const values = [];
      for (let left = reader.long(); left !== 0; left = left - 1 || reader.long())
        values.push(item.read(reader));
      return values;
    },
  );
}

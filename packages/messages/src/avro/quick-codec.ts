import { compileFunction } from 'node:vm';
import { memoized } from '@exdate/rules';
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

const PRIMITIVES: Readonly<Record<string, QuickCodec>> = {
  string: codec<string>(
    (writer, value) => writer.string(value),
    (reader) => reader.string(),
  ),
  long: codec<number>(
    (writer, value) => writer.long(value),
    (reader) => exact(reader.long()),
  ),
  boolean: codec<boolean>(
    (writer, value) => writer.flag(value),
    (reader) => reader.flag(),
  ),
  bytes: codec<Buffer>(
    (writer, value) => writer.long(value.length).raw(value),
    (reader) => Buffer.from(reader.bytes(), 'latin1'),
  ),
};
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
const DATE = codec<string>(
  (writer, value) => writer.date(value),
  (reader) => reader.date(),
);
const CENTS = codec<bigint>(
  (writer, value) => writer.cents(value),
  (reader) => reader.cents(),
);

/** A book has few distinct strikes, lots and prices, so each is converted once. */
const decimalOf = memoized((scale: number) => {
  const toBytes = memoized((figure: string) => unscaledToBytes(unscale(figure, scale)).toString('latin1'));
  const toFigure = memoized((bytes: string) => rescale(bytesToUnscaled(Buffer.from(bytes, 'latin1')), scale));
  return codec<string>(
    (writer, value) => writer.bytes(toBytes(value)),
    (reader) => toFigure(reader.bytes()),
  );
});

/**
 * `named` are the records that the schema refers to by name, and `constants` are added to what is read.
 * As in avsc, the two functions are generated, because a loop over field names is three times as slow.
 */
export function quickCodec<Value extends object>(
  schema: RecordSchema,
  named: readonly RecordSchema[] = [],
  constants: object = {},
): QuickCodec<Value> {
  const fixed = Object.entries(constants).map(([name, value]) => `${name}: ${JSON.stringify(value)}`);
  const reads = schema.fields.map(
    (field, at) =>
      `${field.name}: codec${at}.read(reader)${isLeftOutWhenEmpty(field) ? ' ?? undefined' : ''}`,
  );
  const writes = schema.fields.map(({ name }, at) => `codec${at}.write(writer, value.${name});`);
  const body = `return {
    write(writer, value) { ${writes.join(' ')} },
    read(reader) { return { ${[...fixed, ...reads].join(', ')} }; },
  };`;
  const create = compileFunction(
    body,
    schema.fields.map((_, at) => `codec${at}`),
  ) as (...codecs: QuickCodec[]) => QuickCodec<Value>;
  return create(...schema.fields.map(({ type }) => codecOf(type, named)));
}

export function codecOf(type: AvroType, named: readonly RecordSchema[]): QuickCodec {
  if (typeof type === 'string') {
    const record = named.find(({ name }) => name === type);
    const known = record ? repeatingCodec(quickCodec(record, named)) : PRIMITIVES[type];
    if (known) return known;
  } else if (!('type' in type)) {
    const [first, present, ...others] = type;
    if (first === 'null' && present !== undefined && others.length === 0)
      return nullable(codecOf(present, named));
  } else if (type.type === 'int') return DATE;
  else if (type.type === 'bytes') return type.scale === 2 ? CENTS : decimalOf(type.scale);
  else if (type.type === 'array') return listOf(codecOf(type.items, named));
  else if (type.type === 'map') return MAP;
  else if (type.type === 'record') return repeatingCodec(quickCodec(type, named));
  throw new Error(`There is no quick codec for ${JSON.stringify(type)}`);
}

function nullable(present: QuickCodec): QuickCodec {
  return {
    write: (writer, value) =>
      value === null || value === undefined ? writer.long(0) : present.write(writer.long(1), value),
    read(reader) {
      const branch = reader.long();
      if (branch !== 0 && branch !== 1) throw new RangeError('a union has no such branch');
      return branch === 0 ? null : present.read(reader);
    },
  };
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

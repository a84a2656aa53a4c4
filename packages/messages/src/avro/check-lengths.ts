import avro from 'avsc';
import type { ByteReader } from './byte-reader.ts';
import type { Type } from './compile.ts';

const MOST_DEPTH = 32;
const MOST_VALUES = 1_000_000;
const FIXED_SIZES: Readonly<Record<string, number>> = { null: 0, boolean: 1, float: 4, double: 8 };

/**
 * Walks a message without building it. avsc believes a list's stated length, so a few bytes of garbage
 * could otherwise keep it reading until the memory is gone.
 */
export function checkLengths(root: Type, reader: ByteReader): void {
  const { types } = avro;
  let values = 0;

  function walk(type: Type, depth: number): void {
    if (depth > MOST_DEPTH) throw new RangeError(`it is nested more than ${MOST_DEPTH} deep`);
    if (++values > MOST_VALUES) throw new RangeError(`it holds more than ${MOST_VALUES} values`);

    if (type instanceof types.LogicalType) walk(type.underlyingType, depth);
    else if (type instanceof types.RecordType) for (const field of type.fields) walk(field.type, depth + 1);
    else if (type instanceof types.ArrayType) blocks(() => walk(type.itemsType, depth + 1));
    else if (type instanceof types.MapType) {
      blocks(() => {
        reader.skip(reader.long());
        walk(type.valuesType as Type, depth + 1);
      });
    } else if (type instanceof types.UnwrappedUnionType || type instanceof types.WrappedUnionType) {
      const branch = type.types[reader.long()];
      if (!branch) throw new RangeError('a union has no such branch');
      walk(branch, depth + 1);
    } else if (type instanceof types.FixedType) reader.skip(type.size);
    else if (type.typeName === 'string' || type.typeName === 'bytes') reader.skip(reader.long());
    else if (type.typeName in FIXED_SIZES) reader.skip(FIXED_SIZES[type.typeName] ?? 0);
    else reader.long();
  }

  function blocks(item: () => void): void {
    for (let length = reader.long(); length !== 0; length = reader.long()) {
      if (length < 0) reader.long();
      for (let left = Math.abs(length); left > 0; left--) item();
    }
  }

  walk(root, 0);
  if (reader.left > 0) throw new RangeError(`${reader.left} bytes follow the record`);
}

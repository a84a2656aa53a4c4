import { ByteReader } from '../avro/byte-reader.ts';
import { checkLengths } from '../avro/check-lengths.ts';
import { compile, type Type } from '../avro/compile.ts';
import type { RecordSchema } from '../avro/fields.ts';
import { memoized, memoizedByIdentity } from '../memoized.ts';

/**
 * The codec of the fields that end a record and are the same for a whole series. They are encoded once
 * for each object, and equal bytes decode to one object.
 */
export class SeriesBytes<Columns extends object> {
  private compiled: Type | undefined;

  constructor(
    private readonly schema: RecordSchema,
    private readonly money: 'text' | 'cents' = 'cents',
  ) {}

  readonly encode = memoizedByIdentity((columns: Columns) => this.type.toBuffer(columns));

  /** Takes what `ByteReader.rest` gives. */
  readonly decode = memoized((rest: string) => {
    const bytes = Buffer.from(rest, 'latin1');
    checkLengths(this.type, new ByteReader(bytes, 0));
    return { ...(this.type.fromBuffer(bytes) as Columns) };
  });

  private get type(): Type {
    return (this.compiled ??= compile(this.schema, this.money));
  }
}

import { dayFromEpoch, daysSinceEpoch } from '@exdate/rules';
import avro from 'avsc';
import { bytesToUnscaled, rescale, unscale, unscaledToBytes } from './decimal-bytes.ts';
import type { RecordSchema } from './fields.ts';

export type Type = avro.Type;

const MOST_SCALE = 64;
const same = (value: unknown): unknown => value;

/** A decimal is text in memory, never a number. */
class DecimalText extends avro.types.LogicalType {
  protected readonly scale: number;

  constructor(schema: avro.Schema & { scale?: number }, options: unknown) {
    super(schema, options);
    this.scale = schema.scale ?? 0;
    if (!(this.scale >= 0 && this.scale <= MOST_SCALE))
      throw new RangeError(`a decimal scale of ${this.scale}`);
  }

  override _fromValue(bytes: Buffer): unknown {
    return rescale(bytesToUnscaled(bytes), this.scale);
  }

  override _toValue(value: unknown): Buffer | undefined {
    return typeof value === 'string' ? unscaledToBytes(unscale(value, this.scale)) : undefined;
  }

  /** A writer may use another scale: its own type has read the figure by then. */
  override _resolve(writer: Type): unknown {
    return writer instanceof DecimalText ? same : undefined;
  }
}

/** In results, a decimal of two places is money, and is held as cents. */
class DecimalOrCents extends DecimalText {
  override _fromValue(bytes: Buffer): unknown {
    return this.scale === 2 ? bytesToUnscaled(bytes) : super._fromValue(bytes);
  }

  override _toValue(value: unknown): Buffer | undefined {
    return typeof value === 'bigint' ? unscaledToBytes(value) : super._toValue(value);
  }
}

class DayText extends avro.types.LogicalType {
  override _fromValue(days: number): string {
    return dayFromEpoch(days);
  }

  override _toValue(value: unknown): number | undefined {
    return typeof value === 'string' ? daysSinceEpoch(value) : undefined;
  }

  override _resolve(writer: Type): unknown {
    return writer instanceof DayText ? same : undefined;
  }
}

export function compile(schema: RecordSchema | string, money: 'text' | 'cents' = 'text'): Type {
  const json = typeof schema === 'string' ? schema : JSON.stringify(schema);
  return avro.Type.forSchema(JSON.parse(json) as avro.Schema, {
    logicalTypes: { date: DayText, decimal: money === 'cents' ? DecimalOrCents : DecimalText },
    // Only the journal's union of facts is ambiguous, so only that one is wrapped.
    wrapUnions: 'auto',
    assertLogicalTypes: true,
    // Inherited methods would count as unknown fields in the strict check of a notice.
    omitRecordMethods: true,
  });
}

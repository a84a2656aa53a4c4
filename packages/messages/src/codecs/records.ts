import type { Layout, Reject, Seal } from '../outputs/records.ts';
import type { SchemaSet } from './schema-set.ts';

interface Records {
  seals: Seal;
  rejects: Reject;
  layout: Layout;
}

/** Leaves room for the reason in a record of the size that brokers take by default. */
const MOST_ORIGINAL_BYTES = 900 * 1024;

export function decodeRecord<T extends keyof Records>(
  schemas: SchemaSet,
  topic: T,
  message: Buffer,
): Records[T] {
  return { ...(schemas.decode(topic, message) as Records[T]) };
}

export function encodeReject(
  schemas: SchemaSet,
  reject: Omit<Reject, 'original_size'>,
): { key: string; value: Buffer } {
  const { source_topic, source_partition, source_offset, original } = reject;
  const kept = {
    original: original?.subarray(0, MOST_ORIGINAL_BYTES) ?? null,
    original_size: original?.length ?? 0,
  };
  return {
    key: `${source_topic}:${source_partition}:${source_offset}`,
    value: schemas.encode('rejects', { ...reject, ...kept }),
  };
}

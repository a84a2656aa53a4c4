import { crc32c } from '@node-rs/crc32';

/** Where the fields of a Kafka record batch (magic 2) start. Both back ends store this format. */
export const AT = {
  baseOffset: 0,
  length: 8,
  leaderEpoch: 12,
  magic: 16,
  checksum: 17,
  attributes: 21,
  lastOffsetDelta: 23,
  firstTimestamp: 27,
  maxTimestamp: 35,
  producerId: 43,
  producerEpoch: 51,
  baseSequence: 53,
  count: 57,
  records: 61,
} as const;

export const MAGIC = 2;

/** Bits of the attributes field. */
export const CODEC_MASK = 0x07;
export const TRANSACTIONAL = 0x10;
export const CONTROL = 0x20;

/** The largest batch that a topic accepts. */
export const MAX_BATCH_BYTES = 4 * 1024 * 1024;

/** The most that a key and its value may come to, leaving room for the batch around them. */
export const MAX_RECORD_BYTES = MAX_BATCH_BYTES - 1024;

export function checksumOf(batch: Buffer): number {
  return crc32c(batch.subarray(AT.attributes));
}

export function isIntact(batch: Buffer): boolean {
  return (
    batch.length >= AT.records &&
    batch[AT.magic] === MAGIC &&
    batch.readUInt32BE(AT.checksum) === checksumOf(batch)
  );
}

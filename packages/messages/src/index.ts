export { ByteReader } from './avro/byte-reader.ts';
export { ByteWriter } from './avro/byte-writer.ts';
export type { RecordSchema } from './avro/fields.ts';
export { bodyOf, framed, HEADER_BYTES, schemaIdOf } from './avro/framing.ts';
export {
  checkInput,
  decodeInput,
  encodeInput,
  inputOf,
  rowOf,
  type InputContext,
  type RefusedInput,
} from './codecs/inputs.ts';
export { decodeFact, encodeFact, fitsJournal, keyOfFact, meaningOfFact } from './codecs/journal.ts';
export { decodeRecord, isSameMeaning, keyOfReject, rejectOf } from './codecs/records.ts';
export { readOwn, splitResult, type ResultParts, type SharedColumns } from './codecs/result-parts.ts';
export { decodeResult, encodeId, encodeResult } from './codecs/results.ts';
export { SchemaSet, Unreadable, type SchemaSource, type SchemaVersion } from './codecs/schema-set.ts';
export { noBusinessDay, type Calendars } from './inputs/business-day.ts';
export { describeFault, fieldOf, type Checked, type Fault } from './inputs/faults.ts';
export { LIMITS } from './inputs/limits.ts';
export { impossibleTerms, parseNotice } from './inputs/notice.ts';
export { CARRIED } from './inputs/override.ts';
export { parseInput, type InputName } from './inputs/parse-input.ts';
export { flatten, type Envelope, type Flat } from './outputs/flat.ts';
export type { Layout, Reject, Seal } from './outputs/records.ts';
export * from './record-format.ts';
export * from './topics.ts';

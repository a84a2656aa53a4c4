import { AT, CODEC_MASK, CONTROL, isIntact, TRANSACTIONAL } from '../../batch/format.ts';
import { decodeRecords } from '../../batch/records.ts';
import { type Cursor, type LogRecord, LogUnavailable, type Page } from '../../log.ts';
import { unpack } from './codecs.ts';
import type { Fetched } from './requests.ts';

/** A page ends with the batch that takes it past this, however small the batches were when packed. */
const PAGE_BYTES = 4 * 1024 * 1024;

const MAX_UNREADABLE_PER_PAGE = 10_000;

const ABORT_MARKER = 0;

/**
 * What a read-committed reader may see of a fetch. A producer's batches are dropped from the first
 * offset of its aborted transaction until its abort marker. The cursor moves by the batch's header,
 * so it passes markers, and batches that compaction has emptied.
 */
export function committedPage(cursor: Cursor, fetched: Pick<Fetched, 'aborted' | 'batches'>): Page {
  // The broker lists them in the order that they ended.
  const notBegun = [...fetched.aborted].sort((a, b) => b.firstOffset - a.firstOffset);
  const aborting = new Set<bigint>();
  const records: LogRecord[] = [];
  let next = cursor.offset;
  let size = 0;

  for (const batch of wholeBatches(fetched.batches)) {
    const first = Number(batch.readBigInt64BE(AT.baseOffset));
    if (!isIntact(batch)) throw damaged(cursor, first);
    const end = first + batch.readInt32BE(AT.lastOffsetDelta) + 1;
    const attributes = batch.readInt16BE(AT.attributes);
    const producerId = batch.readBigInt64BE(AT.producerId);

    for (let begun; (begun = notBegun.at(-1)) && begun.firstOffset < end; notBegun.pop()) {
      aborting.add(begun.producerId);
    }

    const isAborted = (attributes & TRANSACTIONAL) !== 0 && aborting.has(producerId);
    if (attributes & CONTROL) {
      if (isAborted && isAbortMarker(batch)) aborting.delete(producerId);
    } else if (!isAborted && batch.readInt32BE(AT.count) > 0) {
      const body = unpack(attributes & CODEC_MASK, batch.subarray(AT.records));
      if ('unreadable' in body) {
        next = Math.max(next, first);
        for (const last = Math.min(end, next + MAX_UNREADABLE_PER_PAGE); next < last; next++) {
          records.push({ offset: next, key: null, value: null, ...body });
        }
        break;
      }
      decodeRecords(body, first, next, records);
      size += body.length;
    }
    next = Math.max(next, end);
    if (size >= PAGE_BYTES) break;
  }
  return { records, next };
}

/** A fetch may end in the middle of a batch. */
function* wholeBatches(bytes: Buffer): Iterable<Buffer> {
  for (let at = 0; at + AT.leaderEpoch <= bytes.length;) {
    const end = at + AT.leaderEpoch + bytes.readUInt32BE(at + AT.length);
    if (end > bytes.length) return;
    yield bytes.subarray(at, end);
    at = end;
  }
}

function isAbortMarker(controlBatch: Buffer): boolean {
  const markers: LogRecord[] = [];
  decodeRecords(controlBatch.subarray(AT.records), 0, 0, markers);
  return markers[0]?.key?.readInt16BE(2) === ABORT_MARKER;
}

function damaged({ topic, partition }: Cursor, offset: number): LogUnavailable {
  return new LogUnavailable(
    `The batch at offset ${offset} in partition ${partition} of ${topic} fails its checksum.`,
  );
}

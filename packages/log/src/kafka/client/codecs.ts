import { gunzipSync } from 'node:zlib';
import { loadLz4, loadSnappy, loadZstd } from './libraries.ts';

/** A few kilobytes can unpack to gigabytes, and a reader that died of one batch would die on it again. */
export const MAX_UNPACKED_BYTES = 32 * 1024 * 1024;

const CODECS: Record<number, { name: string; unpack: (packed: Buffer) => Buffer } | undefined> = {
  1: { name: 'gzip', unpack: (packed) => gunzipSync(packed, { maxOutputLength: MAX_UNPACKED_BYTES }) },
  2: { name: 'snappy', unpack: unpackSnappy },
  3: { name: 'lz4', unpack: unpackLz4 },
  4: { name: 'zstd', unpack: unpackZstd },
};

/** The body of a batch, or the reason that there is none. */
export function unpack(codecId: number, packed: Buffer): Buffer | { unreadable: string } {
  if (codecId === 0) return packed;
  const codec = CODECS[codecId];
  if (!codec) return { unreadable: `its batch uses compression ${codecId}, which is unknown` };
  try {
    return codec.unpack(packed);
  } catch (error) {
    // A codec that is not installed properly is not the record's fault.
    if (error instanceof Error && /Cannot find (module|native binding)/.test(error.message)) throw error;
    const limit = `${MAX_UNPACKED_BYTES / 1024 / 1024} MiB`;
    return { unreadable: `its ${codec.name} batch is damaged, or unpacks to more than ${limit}` };
  }
}

const XERIAL_MAGIC = Buffer.from('\x82SNAPPY\0', 'latin1');
const XERIAL_HEADER_BYTES = 16;

/** librdkafka sends one bare block, and Java a series of them in a framing of its own. */
function unpackSnappy(packed: Buffer): Buffer {
  const snappy = loadSnappy();
  if (!packed.subarray(0, XERIAL_MAGIC.length).equals(XERIAL_MAGIC)) {
    return Buffer.concat([snappy.uncompress(packed, MAX_UNPACKED_BYTES)]);
  }
  const blocks: Uint8Array[] = [];
  for (let at = XERIAL_HEADER_BYTES, room = MAX_UNPACKED_BYTES; at < packed.length;) {
    const end = at + 4 + packed.readUInt32BE(at);
    const block = snappy.uncompress(packed.subarray(at + 4, end), room);
    blocks.push(block);
    room -= block.length;
    at = end;
  }
  return Buffer.concat(blocks);
}

/** The library takes no limit, so the most that the frame's blocks could hold is checked first. */
function unpackLz4(packed: Buffer): Buffer {
  const flags = packed.readUInt8(4);
  const maxBlockBytes = 2 ** (8 + 2 * ((packed.readUInt8(5) >> 4) & 7));
  const checksumBytes = flags & 0x10 ? 4 : 0;
  let at = 7 + (flags & 0x08 ? 8 : 0) + (flags & 0x01 ? 4 : 0);
  for (let most = 0, length; (length = packed.readUInt32LE(at) & 0x7fffffff) !== 0;) {
    // No block grows more than 255 times.
    most += Math.min(maxBlockBytes, length * 255);
    if (most > MAX_UNPACKED_BYTES) throw new RangeError('too large');
    at += 4 + length + checksumBytes;
  }
  return loadLz4().decompressFrameSync(packed.subarray(0, at + 4 + (flags & 0x04 ? 4 : 0)));
}

/** The most that zstd's own decoder allows by default. */
const MAX_ZSTD_WINDOW_BYTES = 128 * 1024 * 1024;

function unpackZstd(packed: Buffer): Buffer {
  // The library allocates the window that the frame asks for before it unpacks anything.
  if (zstdWindowBytes(packed) > MAX_ZSTD_WINDOW_BYTES) throw new RangeError('too large');
  const blocks: Uint8Array[] = [];
  let room = MAX_UNPACKED_BYTES;
  new (loadZstd().Decompress)((block) => {
    room -= block.length;
    if (room < 0) throw new RangeError('too large');
    blocks.push(block);
  }).push(packed, true);
  return Buffer.concat(blocks);
}

function zstdWindowBytes(frame: Buffer): number {
  const descriptor = frame.readUInt8(4);
  const isSingleSegment = (descriptor & 0x20) !== 0;
  if (!isSingleSegment) return 2 ** (10 + (frame.readUInt8(5) >> 3));
  // The window is then the whole content, whose size takes 1, 2, 4 or 8 bytes.
  return frame.readUIntLE(5, Math.min(6, 2 ** (descriptor >> 6)));
}

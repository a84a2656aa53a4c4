import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { pipeline } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { NotInHistory } from '../not-in-history.ts';

// An archive is one gzip stream: the magic line, then frames of a kind byte, a 32-bit length and the
// content. The last frame is the SHA-256 of everything before it.

const MAGIC = Buffer.from('exdate archive 1\n');
const HEAD_BYTES = 5;
const MOST_FRAME_BYTES = 16 * 1024 * 1024;
const KINDS = ['manifest', 'schema', 'partition', 'seal', 'fact', 'checksum'] as const;

export interface Frame {
  readonly kind: Exclude<(typeof KINDS)[number], 'checksum'>;
  readonly content: Buffer;
}

/** The archive's bytes before compression. */
export async function* framesToBytes(batches: AsyncIterable<readonly Frame[]>): AsyncIterable<Buffer> {
  const hash = createHash('sha256').update(MAGIC);
  yield MAGIC;
  for await (const frames of batches) {
    const bytes = Buffer.concat(frames.flatMap(({ kind, content }) => [head(kind, content), content]));
    hash.update(bytes);
    yield bytes;
  }
  const digest = hash.digest();
  yield Buffer.concat([head('checksum', digest), digest]);
}

function head(kind: (typeof KINDS)[number], content: Buffer): Buffer {
  const bytes = Buffer.allocUnsafe(HEAD_BYTES);
  bytes[0] = KINDS.indexOf(kind);
  bytes.writeUInt32BE(content.length, 1);
  return bytes;
}

export function damaged(file: string, how: string): NotInHistory {
  return new NotInHistory(`${file} is not a whole Exdate archive: ${how}.`);
}

/** Throws at the end, at the latest, if any byte is not as it was written. */
export async function* readFrames(file: string): AsyncIterable<Frame[]> {
  const hash = createHash('sha256');
  let pending: Buffer = Buffer.alloc(0);
  let [hasMagic, isComplete] = [false, false];

  for await (const chunk of unzipped(file)) {
    pending = Buffer.concat([pending, chunk]);
    if (!hasMagic && pending.length < MAGIC.length) continue;
    if (!hasMagic && !pending.subarray(0, MAGIC.length).equals(MAGIC))
      throw damaged(file, 'it does not start as one that this release can read');
    let at = hasMagic ? 0 : MAGIC.length;
    hasMagic = true;

    const frames: Frame[] = [];
    while (at + HEAD_BYTES <= pending.length) {
      const [kind, size] = [KINDS[pending[at] ?? -1], pending.readUInt32BE(at + 1)];
      if (kind === undefined || size > MOST_FRAME_BYTES || isComplete)
        throw damaged(file, 'it holds something that is not a record');
      if (at + HEAD_BYTES + size > pending.length) break;
      const content = pending.subarray(at + HEAD_BYTES, at + HEAD_BYTES + size);
      if (kind === 'checksum') {
        isComplete = hash.copy().update(pending.subarray(0, at)).digest().equals(content);
        if (!isComplete) throw damaged(file, 'its checksum does not match');
      } else frames.push({ kind, content });
      at += HEAD_BYTES + size;
    }
    hash.update(pending.subarray(0, at));
    pending = pending.subarray(at);
    yield frames;
  }
  if (!isComplete || pending.length > 0) throw damaged(file, 'it is cut short');
}

async function* unzipped(file: string): AsyncIterable<Buffer> {
  try {
    yield* pipeline(createReadStream(file), createGunzip({ chunkSize: 1 << 20 }), () => undefined);
  } catch (error) {
    const isMissing = error instanceof Error && 'code' in error && error.code === 'ENOENT';
    throw isMissing
      ? new NotInHistory(`There is no file ${file}.`)
      : damaged(file, error instanceof Error ? error.message : String(error));
  }
}

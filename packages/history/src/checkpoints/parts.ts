import { createHash } from 'node:crypto';
import { promisify } from 'node:util';
import { constants, deflateRaw, inflateRaw } from 'node:zlib';

/** Saved state that cannot be used: it is cut short, altered, someone else's, or in another format. */
export class UnusableState extends Error {
  override readonly name = 'UnusableState';
}

/** Of text. A part then fits in a record even if it does not shrink. */
const PART_BYTES = 768 * 1024;
const CHECKSUM_BYTES = 32;
const NEWLINE = 0x0a;

/**
 * Lines of text in parts that can be stored apart. Each is a SHA-256 and then deflated text. The checksum
 * covers the part's place and `binding`, so a part is of no use anywhere else.
 */
export async function partsOf(
  lines: Iterable<string>,
  binding: string,
): Promise<{ parts: Buffer[]; textBytes: number }> {
  const parts: Buffer[] = [];
  let textBytes = 0;
  for (const text of inStretches(lines)) {
    for (let at = 0; at < text.length; at += PART_BYTES) {
      const body = await promisify(deflateRaw)(text.subarray(at, at + PART_BYTES), {
        level: constants.Z_BEST_SPEED,
        chunkSize: PART_BYTES / 4,
      });
      parts.push(Buffer.concat([checksum(binding, parts.length, body), body]));
    }
    textBytes += text.length;
  }
  return { parts, textBytes };
}

/** Gives only lines that it has checked. It cannot tell that the last parts are missing. */
export async function* linesIn(
  parts: AsyncIterable<Buffer> | Iterable<Buffer>,
  binding: string,
): AsyncGenerator<string, void, void> {
  let place = 0;
  let begun: Buffer[] = [];
  for await (const part of parts) {
    const body = part.subarray(CHECKSUM_BYTES);
    if (!checksum(binding, place++, body).equals(part.subarray(0, CHECKSUM_BYTES)))
      throw new UnusableState(`part ${place} fails its checksum`);
    const text = await promisify(inflateRaw)(body, {
      chunkSize: PART_BYTES,
      maxOutputLength: PART_BYTES,
    }).catch(() => {
      throw new UnusableState(`part ${place} cannot be inflated`);
    });
    let start = 0;
    for (let end; (end = text.indexOf(NEWLINE, start)) >= 0; start = end + 1) {
      yield Buffer.concat([...begun, text.subarray(start, end)]).toString();
      begun = [];
    }
    begun.push(text.subarray(start));
  }
}

function* inStretches(lines: Iterable<string>): Iterable<Buffer> {
  let text = '';
  for (const line of lines) {
    if (text.length + line.length >= PART_BYTES) {
      yield Buffer.from(text);
      text = '';
    }
    text += `${line}\n`;
  }
  yield Buffer.from(text);
}

function checksum(binding: string, place: number, body: Buffer): Buffer {
  return createHash('sha256').update(`${binding}\n${place}\n`).update(body).digest();
}

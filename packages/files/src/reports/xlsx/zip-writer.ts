import { once } from 'node:events';
import { createWriteStream } from 'node:fs';
import { PassThrough } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import yazl from 'yazl';

/** A fixed time, so that the same results give the same bytes. Higher levels cost much time for little. */
const ENTRY = { mtime: new Date(2000, 0, 1), forceDosTimestamp: true, compressionLevel: 3 };

/** Streams one part after another into a zip file, no faster than the disk takes them. */
export class ZipWriter {
  private readonly zip = new yazl.ZipFile();
  private readonly stopped = new AbortController();
  private readonly saved: Promise<void>;
  private part: PassThrough | undefined;

  constructor(path: string) {
    const { signal } = this.stopped;
    this.zip.on('error', (error) => this.stopped.abort(error));
    this.saved = pipeline(this.zip.outputStream, createWriteStream(path, { flush: true }), { signal });
    this.saved.catch((error: unknown) => this.stopped.abort(error));
  }

  /** Ends the part before. */
  startPart(name: string): void {
    this.part?.end();
    this.part = new PassThrough({ highWaterMark: 1024 * 1024 });
    this.zip.addReadStream(this.part, name, ENTRY);
  }

  async write(text: string): Promise<void> {
    const { part, stopped } = this;
    if (part === undefined) throw new Error('No part was started');
    if (part.write(text)) return;
    await once(part, 'drain', { signal: stopped.signal }).catch(() => stopped.signal.throwIfAborted());
  }

  async finish(): Promise<void> {
    this.part?.end();
    this.zip.end();
    await this.saved;
  }

  /** Closes the file, finished or not. */
  async release(): Promise<void> {
    this.stopped.abort();
    await Promise.allSettled([this.saved]);
  }
}

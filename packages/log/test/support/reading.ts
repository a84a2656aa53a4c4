import { expect } from 'vitest';
import { type Log, type LogRecord, readRange, type Writer } from '../../src/index.ts';

/** Every committed record of a partition that can be read now. */
export async function recordsOf(log: Log, topic: string, partition = 0): Promise<LogRecord[]> {
  const ends = await log.ends(topic, 'stable');
  const records: LogRecord[] = [];
  for await (const page of readRange(log, { topic, partition, offset: 0 }, ends[partition]!)) {
    for (const record of page.records) records.push(record);
  }
  return records;
}

export async function valuesOf(log: Log, topic: string, partition = 0): Promise<string[]> {
  return (await recordsOf(log, topic, partition)).map(({ value }) => String(value));
}

export function write(writer: Writer, topic: string, ...values: string[]): void {
  for (const value of values) writer.append(topic, 0, null, Buffer.from(value));
}

/** Polls for something that is bound to happen. The limit only catches a hang. */
export function eventually<Value>(look: () => Value | Promise<Value>) {
  return expect.poll(look, { timeout: 60_000, interval: 20 });
}

export function untilAborted(signal: AbortSignal): Promise<void> {
  return new Promise((resolve) =>
    signal.aborted ? resolve() : signal.addEventListener('abort', () => resolve()),
  );
}

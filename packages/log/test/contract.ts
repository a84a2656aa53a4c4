import { setImmediate } from 'node:timers/promises';
import { beforeEach, describe, expect, it, onTestFinished } from 'vitest';
import { uniquePrefix } from '../../../test/support/cluster.ts';
import {
  blobTopic,
  HistoryLost,
  type Log,
  LogUnavailable,
  MAX_RECORD_BYTES,
  readRange,
  WriterLost,
} from '../src/index.ts';
import { eventually, recordsOf, untilAborted, valuesOf, write } from './support/reading.ts';
import { shareElsewhere, shareHere } from './support/sharers.ts';

export interface Backend {
  /** Each call is another client of the same log. */
  open(): Promise<Log> | Log;
  /** How a second process finds it. */
  readonly whereabouts: { directory: string } | { settings: object };
}

/** What the services may rely on, whichever back end they run on. */
export function logContract(newBackend: () => Backend): void {
  let backend: Backend;
  let log: Log;
  let name: string;
  let a: string;
  let b: string;

  async function open(): Promise<Log> {
    const opened = await backend.open();
    onTestFinished(() => opened.close());
    return opened;
  }

  const progressAt = (offset: number) => ({ group: name, cursors: [{ topic: a, partition: 1, offset }] });

  beforeEach(async () => {
    backend = newBackend();
    log = await open();
    name = uniquePrefix();
    [a, b] = [`${name}.a`, `${name}.b`];
    await log.createTopics([
      { name: a, partitions: 3, retention: 'forever' },
      { name: b, partitions: 1, retention: 'compacted' },
    ]);
  });

  describe('blobs', () => {
    const blob = (name: string, label: string, ...parts: string[]) => ({
      name,
      label,
      parts: parts.map((part) => Buffer.from(part)),
    });
    const partsOf = async (store, partition: number, name: string) => {
      const parts = [];
      for await (const part of store.read(partition, name)) parts.push(String(part));
      return parts;
    };

    it('keeps the last under each name and partition, also when it is shorter', async () => {
      await log.createTopics([blobTopic(`${name}.blobs`, 2)]);
      const [store, other] = [log, await open()].map((each) => each.blobs(`${name}.blobs`));
      const large = 'x'.repeat(800_000);
      await store.write(1, blob('a', 'first', 'one', 'two', 'three'), name);
      await store.write(1, blob('b', 'beside it', large, large), name);
      await store.write(0, blob('a', 'elsewhere', 'four'), name);
      await store.write(1, blob('a', 'second', 'five'), name);

      await eventually(async () => Object.fromEntries(await other.labels(1))).toEqual({
        a: 'second',
        b: 'beside it',
      });
      expect(await partsOf(other, 1, 'a')).toEqual(['five']);
      expect(await partsOf(other, 1, 'b')).toEqual([large, large]);
      expect(await partsOf(other, 0, 'a')).toEqual(['four']);
      expect(await partsOf(other, 0, 'b')).toEqual([]);
    });

    it('has none without their topic, and does not create it', async () => {
      const store = log.blobs(`${name}.none`);
      await expect(store.write(0, blob('a', 'label', 'one'), name)).rejects.toThrow('There is no topic');
      expect([await store.labels(0), await partsOf(store, 0, 'a')]).toEqual([new Map(), []]);
    });
  });

  describe('topics', () => {
    it('leaves a topic that exists as it is', async () => {
      await log.createTopics([
        { name: a, partitions: 5, retention: 'forever' },
        { name: `${name}.c`, partitions: 2, retention: { days: 7 } },
      ]);
      expect(await log.partitionCount(a)).toBe(3);
      expect(await log.ends(`${name}.c`, 'written')).toEqual([0, 0]);
    });

    it('names a topic or partition that is missing', async () => {
      const topic = `${name}.none`;
      const missing = `There is no topic ${topic}. Run "exdate setup", or check the prefix.`;
      const signal = new AbortController().signal;
      expect(await log.partitionCount(topic)).toBeUndefined();
      await expect(log.ends(topic, 'stable')).rejects.toThrow(missing);
      await expect(log.progress(name, topic)).rejects.toThrow(missing);
      await expect(log.share({ group: name, topic, signal, work: async () => {} })).rejects.toThrow(missing);
      await expect(log.read([{ topic: a, partition: 3, offset: 0 }])).rejects.toThrow('has no partition 3');
      const writer = await log.claim(name);
      write(writer, topic, 'lost');
      await expect(writer.commit()).rejects.toThrow(missing);
    });
  });

  describe('reading', () => {
    it('returns keys and values as they were when appended, and tells null from empty', async () => {
      const writer = await log.claim(name);
      const reused = Buffer.from('one');
      writer.append(a, 2, 'clé €', reused);
      reused.write('two');
      writer.append(a, 2, Buffer.alloc(4), reused);
      writer.append(a, 2, '', Buffer.alloc(0));
      writer.append(a, 2, null, null);
      await writer.commit();

      expect(await recordsOf(log, a, 2)).toEqual([
        { offset: 0, key: Buffer.from('clé €'), value: Buffer.from('one') },
        { offset: 1, key: Buffer.alloc(4), value: Buffer.from('two') },
        { offset: 2, key: Buffer.alloc(0), value: Buffer.alloc(0) },
        { offset: 3, key: null, value: null },
      ]);
    });

    it('gives one page for each cursor, in order, from the middle of a batch too', async () => {
      const writer = await log.claim(name);
      write(writer, a, 'x', 'y', 'z');
      writer.append(b, 0, 'key', Buffer.from('b'));
      await writer.commit();

      const pages = await log.read([
        { topic: a, partition: 0, offset: 2 },
        { topic: b, partition: 0, offset: 0 },
        { topic: a, partition: 1, offset: 0 },
        { topic: a, partition: 0, offset: 1 },
      ]);
      expect(pages.map(({ records }) => records.map(({ value }) => String(value)))).toEqual([
        ['z'],
        ['b'],
        [],
        ['y', 'z'],
      ]);
      expect(pages[0]!.next).toBe((await log.ends(a, 'stable'))[0]);
      expect(pages[2]!.next).toBe(0);
    });

    it('stops a range at its end, and throws rather than return half of one', async () => {
      const writer = await log.claim(name);
      write(writer, a, 'x', 'y', 'z');
      await writer.commit();
      const cursor = { topic: a, partition: 0, offset: 1 };

      const pages = [];
      for await (const page of readRange(log, cursor, 2)) pages.push(page);
      expect(pages).toEqual([{ records: [{ offset: 1, key: null, value: Buffer.from('y') }], next: 2 }]);
      const aborted = readRange(log, cursor, 2, AbortSignal.abort())[Symbol.asyncIterator]();
      await expect(aborted.next()).rejects.toMatchObject({ name: 'AbortError' });
    });

    it('wakes a waiting read at a commit, while other reads go on', async () => {
      const waiting = log.read([{ topic: a, partition: 0, offset: 0 }], 3_600_000);
      expect(await log.read([{ topic: a, partition: 1, offset: 0 }], 30)).toEqual([{ records: [], next: 0 }]);
      const writer = await (await open()).claim(name);
      write(writer, a, 'news');
      await writer.commit();
      expect(String((await waiting)[0]!.records[0]!.value)).toBe('news');
    });

    it('ends a waiting read when the log is closed', async () => {
      const waiting = log.read([{ topic: a, partition: 0, offset: 0 }], 3_600_000).catch((error) => error);
      await setImmediate();
      await log.close();
      expect(await waiting).toBeInstanceOf(LogUnavailable);
    });

    it('refuses an offset beyond the end', async () => {
      await expect(log.read([{ topic: a, partition: 0, offset: 7 }])).rejects.toEqual(
        new HistoryLost(`Offset 7 is not in partition 0 of ${a}, which runs from 0 to 0.`),
      );
    });

    it('carries a record of the largest size, and refuses a larger one', async () => {
      const writer = await log.claim(name);
      write(writer, a, 'before');
      writer.append(a, 0, null, Buffer.alloc(MAX_RECORD_BYTES, 1));
      expect(() => writer.append(a, 0, 'k', Buffer.alloc(MAX_RECORD_BYTES))).toThrow(RangeError);
      write(writer, a, 'after');
      await writer.commit();
      expect((await recordsOf(log, a)).map(({ value }) => value!.length)).toEqual([6, MAX_RECORD_BYTES, 5]);
    });
  });

  describe('transactions', () => {
    it('shows records and progress together, as soon as the commit resolves and not before', async () => {
      const reader = await open();
      const writer = await log.claim(name);
      const committed: string[] = [];
      for (let round = 1; round <= 20; round++) {
        write(writer, a, `a${round}`);
        await writer.flush();
        expect(await valuesOf(reader, a)).toEqual(committed);
        expect(await reader.progress(name, a)).toEqual([0, round - 1, 0]);

        await writer.commit(progressAt(round));
        committed.push(`a${round}`);
        expect(await Promise.all([reader.progress(name, a), valuesOf(reader, a)])).toEqual([
          [0, round, 0],
          committed,
        ]);
      }
    });

    it('commits progress alone, time after time, or nothing at all', async () => {
      const writer = await log.claim(name);
      await writer.commit();
      for (let offset = 1; offset <= 50; offset++) await writer.commit(progressAt(offset));
      expect(await log.progress(name, a)).toEqual([0, 50, 0]);
      expect(await log.progress(`${name}.other`, a)).toEqual([0, 0, 0]);
      expect(await log.ends(a, 'written')).toEqual([0, 0, 0]);
    });

    it('keeps the order of a transaction of many batches', async () => {
      const writer = await log.claim(name);
      const valueOf = (n: number): string => String(n).padStart(100);
      let flushes = 0;
      for (let n = 0; n < 150_000; n++) {
        writer.append(a, n % 3, `k${n}`, Buffer.from(valueOf(n)));
        // The first third is appended without heeding `full`, so that batches queue up.
        if (writer.full && n > 50_000) await writer.flush().then(() => flushes++);
      }
      await writer.commit();

      expect(flushes).toBeGreaterThan(5);
      for (const partition of [0, 1, 2]) {
        const values = await valuesOf(log, a, partition);
        expect(values.length).toBe(50_000);
        expect(values.findIndex((value, index) => value !== valueOf(index * 3 + partition))).toBe(-1);
      }
    });

    it('never shows what was abandoned, however transactions overlap', async () => {
      const [first, second, third] = await Promise.all([1, 2, 3].map((n) => log.claim(`${name}-${n}`)));
      for (const [writer, value] of [
        [first, 'lost 1'],
        [second, 'lost 2'],
        [third, 'kept'],
      ] as const) {
        write(writer!, a, value);
        await writer!.flush();
      }
      await second!.close();
      await third!.commit();
      await first!.close();
      const again = await log.claim(`${name}-1`);
      write(again, a, 'kept too');
      await again.commit();

      expect(await valuesOf(log, a)).toEqual(['kept', 'kept too']);
      expect(await log.ends(a, 'stable')).toEqual(await log.ends(a, 'written'));
      await expect(first!.commit()).rejects.toThrow(WriterLost);
    });

    it.each([
      ['records', ['zombie'], undefined],
      ['progress', [], 9],
    ])('fences the last holder of a name, which then tries to commit %s', async (_, values, offset) => {
      const zombie = await log.claim(name);
      write(zombie, a, 'old');
      await zombie.commit(progressAt(1));
      write(zombie, a, ...values);
      await zombie.flush();

      const owner = await (await open()).claim(name);
      write(owner, a, 'new');
      await owner.flush();
      await expect(zombie.commit(offset ? progressAt(offset) : undefined)).rejects.toThrow(WriterLost);
      await expect(zombie.flush()).rejects.toThrow(WriterLost);
      await zombie.close();
      expect(await log.progress(name, a)).toEqual([0, 1, 0]);

      await owner.commit(progressAt(2));
      expect(await valuesOf(log, a)).toEqual(['old', 'new']);
    });
  });

  describe('sharing', () => {
    it('gives each partition to one member, and hands them on when one leaves', async () => {
      const first = shareHere(log, a);
      await eventually(first.owned).toEqual([0, 1, 2]);
      const second = shareHere(await open(), a);
      await eventually(() => [...first.owned(), ...second.owned()].sort()).toEqual([0, 1, 2]);

      await first.leave();
      expect(first.owned()).toEqual([]);
      await eventually(second.owned).toEqual([0, 1, 2]);
    });

    it('takes over from a process that is killed, and shows only its whole transactions', async () => {
      const other = shareElsewhere({ topic: a, ...backend.whereabouts });
      await eventually(() => other.lines.filter((line) => line === 'flushed 0').length).toBeGreaterThan(2);
      other.child.kill('SIGKILL');

      await eventually(shareHere(log, a).owned).toEqual([0, 1, 2]);
      await log.claim(`${a}-0`);
      expect((await valuesOf(log, a)).join()).toMatch(/^committed(,first half,second half,committed){2,}$/);
    });

    it('starts work again after a lost writer', async () => {
      const stop = new AbortController();
      let starts = 0;
      const work = async (): Promise<void> => {
        if (++starts < 3) throw new WriterLost('fenced');
        stop.abort();
      };
      await log.share({ group: name, topic: b, signal: stop.signal, work });
      expect(starts).toBe(3);
    });

    it('stops the rest and rejects at any other failure', async () => {
      const bug = new TypeError('a broken invariant');
      const stopped: number[] = [];
      const work = async (partition: number, signal: AbortSignal): Promise<void> => {
        if (partition === 1) throw await setImmediate(bug);
        await untilAborted(signal);
        stopped.push(partition);
        signal.throwIfAborted();
      };
      await expect(
        log.share({ group: name, topic: a, signal: new AbortController().signal, work }),
      ).rejects.toBe(bug);
      expect(stopped.sort()).toEqual([0, 2]);
    });

    it('lets work commit while it stops', async () => {
      const stop = new AbortController();
      const work = async (_: number, signal: AbortSignal): Promise<void> => {
        const writer = await log.claim(name);
        stop.abort();
        await untilAborted(signal);
        await writer.commit(progressAt(5));
      };
      await log.share({ group: name, topic: b, signal: stop.signal, work });
      expect(await log.progress(name, a)).toEqual([0, 5, 0]);
    });
  });

  describe('schemas', () => {
    const date = { name: 'day', doc: 'When.', type: { type: 'int', logicalType: 'date' } };
    const schema = (...fields: object[]): string =>
      JSON.stringify({ type: 'record', name: 'Fact', doc: name, fields });

    it('finds a schema by its text and by its id, with its logical types', async () => {
      expect(await log.schemas.idOf(name, schema(date))).toBeUndefined();
      const id = await log.schemas.register(name, schema(date));
      expect(await log.schemas.register(name, schema(date))).toBe(id);

      const { schemas } = await open();
      expect(await schemas.idOf(name, schema(date))).toBe(id);
      expect(await schemas.idOf(name, schema())).toBeUndefined();
      expect(JSON.parse((await schemas.schemaOf(id))!)).toEqual(JSON.parse(schema(date)));
    });

    it.each([-1, 0, 999_999, 2 ** 31 - 1, 2 ** 32 - 1])('knows no schema %i', async (id) => {
      expect(await log.schemas.schemaOf(id)).toBeUndefined();
    });

    it('refuses a version that cannot read every earlier one', async () => {
      const first = await log.schemas.register(name, schema(date));
      const second = await log.schemas.register(
        name,
        schema(date, { name: 'lots', type: 'int', default: 0 }),
      );
      expect(second).not.toBe(first);
      // This one can read the second, but not the first.
      await expect(log.schemas.register(name, schema(date, { name: 'lots', type: 'int' }))).rejects.toThrow(
        `The new schema for ${name} cannot read what its earlier versions wrote.`,
      );
    });
  });
}

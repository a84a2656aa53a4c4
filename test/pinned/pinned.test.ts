import { Archive, Replay } from '@exdate/history';
import type { SchemaSet } from '@exdate/messages';
import { EDITIONS } from '@exdate/runtime';
import { describe, expect, it } from 'vitest';
import { WORDING } from '../../packages/edition-1/src/wording.ts';
import { recordedFile } from '../recorded/recorded-log.ts';
import { pinnedFiles, pinnedJournals } from './pinned-histories.ts';

/** Edition 1 does not act on its invariants. Here it must keep them all the same. */
const STRICT = EDITIONS.map((edition) => ({ ...edition, enforcesInvariants: true }));

function sealsOf(messages: Buffer[], schemas: SchemaSet, options) {
  const replay = new Replay(schemas, options);
  const seals = [];
  const sink = {
    record: (topic, _partition, _key, _value, output) => topic === 'seals' && seals.push(output.seal.digest),
    pause: () => undefined,
  };
  for (const message of messages) replay.apply(message, sink);
  return seals;
}

async function* replayed(file: string, editions) {
  for await (const { messages, schemas, options, ...journal } of pinnedJournals(file))
    yield { ...journal, seals: sealsOf(messages, schemas, { ...options, editions }) };
}

// If this fails, the change alters what users have published. It needs a new edition, not a new recording.
describe.each(pinnedFiles())('the pinned histories of $name', ({ file }) => {
  it('replay to the same seals', async () => {
    const seeds = new Set();
    for await (const { seed, partition, pinned, seals } of replayed(file, STRICT)) {
      expect(seals, `seed ${seed}, partition ${partition}`).toEqual(pinned);
      seeds.add(seed);
    }
    expect(seeds.size).toBeGreaterThanOrEqual(200);
  });
});

it('pins every sentence of edition 1, between the simulated histories and a recorded one', async () => {
  const unseen = new Set(Object.keys(WORDING));
  const [first, ...later] = EDITIONS;
  const inWords = (reason) => {
    for (const code of [reason.code, reason.figures.cause]) unseen.delete(code);
    return first.inWords(reason);
  };
  const editions = [{ ...first, inWords }, ...later];

  const archive = await Archive.open(recordedFile('edition-1-every-reason', 'journal.exdate.gz'));
  const journal = [[], []];
  for await (const { topic, partition, values } of archive.runs())
    if (topic === 'journal') journal[partition].push(...values);
  for (const [partition, messages] of journal.entries())
    sealsOf(messages, archive.schemas, { partition, partitions: 2, firstEdition: 1, editions });
  const { file } = pinnedFiles().find(({ name }) => name.startsWith('edition-1'));
  for await (const history of replayed(file, editions)) if (history && unseen.size === 0) break;
  expect([...unseen]).toEqual([]);
});

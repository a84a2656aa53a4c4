import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { brotliCompressSync, brotliDecompressSync } from 'node:zlib';
import { SchemaSet } from '@exdate/messages';
import { earlierSchemas } from '@exdate/runtime';

const ENDING = '.json.br';

/**
 * What one release made of some simulated histories.
 * - `layout` and `schemas` are what its log held: the layout's fields, and the journal's schemas by id.
 * - `covers` names the cases of `coverage.ts` that the histories brought about.
 * - Each history has, for each partition, its journal's messages in hex and its seals' digests.
 */
export function readPinned(file: string) {
  return JSON.parse(brotliDecompressSync(readFileSync(file)).toString());
}

/** Each partition of each history, ready to replay. `pinned` has its seals' digests. */
export async function* pinnedJournals(file: string) {
  const { schemas: texts, histories } = readPinned(file);
  const schemas = new SchemaSet({ schemaOf: async (id) => texts[id] }, new Map(), earlierSchemas());
  for (const { seed, layout, partitions } of histories) {
    for (const [partition, { facts, seals }] of partitions.entries()) {
      const messages = facts.map((hex) => Buffer.from(hex, 'hex'));
      await schemas.prepare(
        'journal',
        messages.map((value) => ({ value })),
      );
      const options = { partition, partitions: layout.partitions, firstEdition: layout.first_edition ?? 1 };
      yield { seed, partition, pinned: seals, messages, schemas, options };
    }
  }
}

/** Fails if the file is there: a recording is never replaced. */
export function writePinned(file: string, recording: object) {
  writeFileSync(file, brotliCompressSync(JSON.stringify(recording)), { flag: 'wx' });
}

export function pinnedFiles() {
  return readdirSync(import.meta.dirname)
    .filter((name) => name.endsWith(ENDING))
    .map((name) => ({ name, file: join(import.meta.dirname, name) }));
}

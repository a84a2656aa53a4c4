import { readdirSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { fromFile, Parser } from '@asyncapi/parser';
import { expect, it } from 'vitest';
import { CATALOGUE } from '../src/index.ts';
import { publishedSchemas } from '../src/published-schemas.ts';

const folder = fileURLToPath(new URL('../../../schemas/', import.meta.url));

it('keeps schemas/ in step with the code: run `npm run schemas`', () => {
  const onDisk = readdirSync(folder).map((name) => [name, readFileSync(folder + name, 'utf8')]);
  expect(Object.fromEntries(onDisk)).toEqual(Object.fromEntries(publishedSchemas()));
});

it('has a valid AsyncAPI description, with every topic and its schema', async () => {
  // The Avro is compiled by every other test, so here it only has to be found.
  const avro = {
    validate: () => [],
    parse: ({ data }) => ({ title: data.name }),
    getMimeTypes: () => ['application/vnd.apache.avro+json;version=1.9.0'],
  };
  const { document, diagnostics } = await fromFile(
    new Parser({ schemaParsers: [avro] }),
    `${folder}asyncapi.json`,
  ).parse();
  expect(diagnostics.filter(({ severity }) => severity <= 1)).toEqual([]);
  const channels = document
    .channels()
    .all()
    .map((channel) => [channel.address(), channel.messages().all()[0].name()]);
  expect(channels).toEqual(CATALOGUE.map(({ topic, schema }) => [`{prefix}.${topic}`, schema.name]));
});

it('documents every field', () => {
  const fieldsOf = (type) =>
    type instanceof Object ? [...(type.fields ?? []), ...Object.values(type).flatMap(fieldsOf)] : [];
  const fields = CATALOGUE.flatMap(({ schema }) => fieldsOf(schema));
  expect(fields.length).toBeGreaterThan(300);
  expect(fields.filter(({ doc }) => !doc?.endsWith('.'))).toEqual([]);
});

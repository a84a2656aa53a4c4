import { CATALOGUE, SchemaSet } from '../src/index.ts';

/** This release's schemas under ids from 1, and any others that a test has written, by id. */
export function schemaSet(others = {}) {
  const ids = new Map(CATALOGUE.map(({ topic }, at) => [topic, at + 1]));
  return new SchemaSet({ schemaOf: async (id) => others[id] && JSON.stringify(others[id]) }, ids);
}

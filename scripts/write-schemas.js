// Writes schemas/ from the code. A test fails while the two differ.
import { mkdirSync, writeFileSync } from 'node:fs';
import { publishedSchemas } from '../packages/messages/src/published-schemas.ts';

const folder = new URL('../schemas/', import.meta.url);
mkdirSync(folder, { recursive: true });
for (const [name, content] of publishedSchemas()) writeFileSync(new URL(name, folder), content);

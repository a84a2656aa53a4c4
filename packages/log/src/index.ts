export * from './log.ts';
export { MAX_RECORD_BYTES } from './batch/format.ts';
export { openEmbeddedLog } from './embedded/embedded-log.ts';
export type { EmbeddedOptions } from './embedded/database.ts';
export { readRange } from './read-range.ts';

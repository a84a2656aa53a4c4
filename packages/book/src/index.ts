export * from './facts.ts';
export * from './partitioning.ts';
export * from './results.ts';
export { Book, type BookState } from './book.ts';
export type { BookOptions } from './partition.ts';
export { compare, getOrAdd, sortedBy } from './collections.ts';
export { FIRST_SETTINGS, type Settings } from './store/state.ts';

export * from './facts.ts';
export * from './partitioning.ts';
export * from './results.ts';

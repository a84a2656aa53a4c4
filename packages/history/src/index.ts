export {
  readJournal,
  readRejects,
  readResults,
  readSeals,
  type Journalled,
  type Tombstone,
} from './reading.ts';
export { Replay, type Saved, type SealOutput, type Sink } from './replay.ts';
export { NO_SEAL, type Link } from './seal-chain.ts';

export { Archive } from './archive/read-archive.ts';
export { restoreArchive } from './archive/restore-archive.ts';
export { writeArchive } from './archive/write-archive.ts';
export { loadAuditReport, saveAuditReport, type AuditReport, type Finding } from './audit-report.ts';
export { CashDays, dueDayOf } from './cash/cash-days.ts';
export { CASH_COLUMNS, DayCash, readCash, type CashRow, type CashTotal } from './cash/cash.ts';
export {
  KEPT_CHECKPOINTS,
  listCheckpoints,
  readCheckpoint,
  sealedCheckpoints,
  writeCheckpoint,
  type Checkpoint,
} from './checkpoints/checkpoints.ts';
export { UnusableState } from './checkpoints/parts.ts';
export { fromJson, toJson } from './checkpoints/plain-json.ts';
export { proveCheckpoint, type CheckpointProof } from './checkpoints/prove.ts';
export { packState, STATE_FORMAT, unpackState, type PackedState } from './checkpoints/state-format.ts';
export { ControlTotals, type ControlTotal } from './control-totals.ts';
export { describeFact } from './explain/describe-fact.ts';
export { adjustedSeries } from './explain/evidence.ts';
export { ReferenceAtBooking } from './explain/reference.ts';
export { explain, locate } from './explain/explain.ts';
export { explanationOf, type Explanation } from './explain/explanation.ts';
export type { ExplanationSources } from './explain/grounds.ts';
export type { LotRange } from './lot-range.ts';
export { NotInHistory } from './not-in-history.ts';
export { viewAsOf, type PastView } from './past-view.ts';
export {
  readJournal,
  readRejects,
  readResults,
  readSeals,
  type Journalled,
  type Tombstone,
} from './reading.ts';
export { rehearse, type Rehearsal, type RehearsalRequest } from './rehearsal.ts';
export { Replay, type ReplayOptions, type Saved, type SealOutput, type Sink } from './replay.ts';
export { publishedView, type View } from './standing.ts';
export { previewUpgrade, type UpgradePreview } from './upgrade-preview.ts';
export { preview, type Preview, type ResultChange, type ResultSummary } from './preview.ts';
export { breaksOfWholeBook, rankOfBreak, withAllBreaks } from './all-breaks.ts';
export { factsToVoid, standingNotice } from './fact-lookup.ts';

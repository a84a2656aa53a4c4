// npx tsx test/pinned/record-states.ts pins checkpoints in a new state format, from the code that is checked out.
import { packState } from '@exdate/history';
import { pinnedJournals, writePinned } from './pinned-histories.ts';
import { JOURNALS, replayTo, STATES } from './saved-states.ts';

const HISTORIES = 25;

const states = {};
for await (const journal of pinnedJournals(JOURNALS)) {
  const { seed, partition, pinned } = journal;
  if (seed > HISTORIES) break;
  const name = `${seed} ${partition}`;
  const { parts } = await packState(replayTo(journal, Math.ceil(pinned.length / 2)).saved, name);
  states[name] = parts.map((part) => part.toString('base64'));
}
writePinned(STATES, states);

import { join } from 'node:path';
import { Replay, STATE_FORMAT } from '@exdate/history';

export const JOURNALS = join(import.meta.dirname, 'edition-1.json.br');
export const STATES = join(import.meta.dirname, `state-format-${STATE_FORMAT}.br`);

const SINK = { record() {}, pause: () => undefined };

/** Goes on from a saved state, or from the start, up to a seal or else the end. */
export function replayTo({ messages, schemas, options }, seal = Infinity, saved = undefined) {
  const replay = new Replay(schemas, options, saved);
  for (let at = replay.book.facts; at < messages.length && replay.lastSeal.number < seal; at++)
    replay.apply(messages[at], SINK, at);
  return replay;
}

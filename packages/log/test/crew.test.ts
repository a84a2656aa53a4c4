import { expect, it } from 'vitest';
import { Crew } from '../src/crew.ts';
import { WriterLost } from '../src/index.ts';
import { eventually } from './support/reading.ts';

/** A crew whose work on partition 0 has been fenced once, and which is now asking if it still owns it. */
async function fencedCrew() {
  const never = new AbortController().signal;
  const seen: { starts: number; answer?: () => void } = { starts: 0 };
  const work = async (): Promise<void> => {
    if (++seen.starts === 1) throw new WriterLost('fenced');
  };
  const confirmOwnership = (): Promise<void> => new Promise((resolve) => (seen.answer = resolve));
  const crew = new Crew({ group: 'group', topic: 'topic', signal: never, work }, never, confirmOwnership);
  crew.start([0]);
  await eventually(() => seen.answer).toBeDefined();
  return { crew, seen };
}

it('starts fenced work again only once its ownership is confirmed', async () => {
  const { seen } = await fencedCrew();
  expect(seen.starts).toBe(1);
  seen.answer!();
  await eventually(() => seen.starts).toBe(2);
});

it('does not start it again when the partition turns out to have moved', async () => {
  const { crew, seen } = await fencedCrew();
  const released = crew.keepOnly([]);
  seen.answer!();
  await released;
  expect([seen.starts, crew.held]).toEqual([1, []]);
});

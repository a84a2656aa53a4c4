import { expect, it } from 'vitest';
import { C59 } from '../../../test/history/story.ts';
import { append, recordsIn } from '../../../test/history/tampering.ts';
import { position } from '../../../test/support/facts.ts';
import { embeddedDeployment, settle } from '../../../test/support/site.ts';
import { ByKey } from '../src/by-key.ts';

/** The replay gives a position, its tombstone, and then enough tombstones of others that it lets go of them. */
async function afterManyTombstones(...appended) {
  const deployment = await embeddedDeployment(1);
  await settle(deployment, position('A', C59, 1));
  const [{ key, value }] = await recordsIn(deployment, 'positions', 0);
  for (const each of appended) await append(deployment, 'positions', { key, value: each(value) }, 0);

  const comparison = new ByKey(deployment, 'positions', 0);
  comparison.published.extendTo((await deployment.ends('positions'))[0]);
  comparison.expect(key, value);
  comparison.expect(key, null);
  for (let gone = 0; gone < 500_000; gone++) comparison.expect(`gone ${gone}`, null);
  await comparison.check();
  return { kept: comparison.unfound.size, finding: await comparison.checkRest() };
}

it('lets go of removed tombstones, but not of one whose value remains', async () => {
  expect(await afterManyTombstones()).toMatchObject({
    kept: 1,
    finding: { kind: 'added', id: expect.stringMatching(/:A$/) },
  });
});

it('nor of one that is published further on, behind a record that is out of place', async () => {
  const [doubled, tombstone] = [(value) => value, () => null];
  expect(await afterManyTombstones(doubled, tombstone)).toEqual({ kept: 1, finding: undefined });
});

import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { auditOnce } from '@exdate/auditor';
import { listCheckpoints, readCheckpoint, unpackState, writeCheckpoint } from '@exdate/history';
import { MissingRight } from '@exdate/log';
import { expect, it } from 'vitest';
import { blobsOf, putBlobs } from '../simulation/harness/checkpoints.ts';
import { onChangedLog } from '../simulation/harness/wrapped-log.ts';
import { settleWithCheckpoints } from '../support/checkpoints.ts';
import { scratch } from '../support/command.ts';
import { embeddedDeployment } from '../support/site.ts';
import { EVERY_PAYMENT } from './every-payment.ts';

const audit = (deployment, marks) => auditOnce(deployment, { settleMs: 0, marks });

async function withCheckpoints(marks) {
  const deployment = await embeddedDeployment(1);
  for (const facts of EVERY_PAYMENT) {
    await settleWithCheckpoints(deployment, facts);
    if (marks) expect(await audit(deployment, marks)).toMatchObject({ clean: true, notes: [] });
  }
  return deployment;
}

/** Writes the oldest checkpoint again, changed, with checksums that fit. */
async function forge(deployment, change) {
  const oldest = (await listCheckpoints(deployment, 0)).at(-1);
  return writeCheckpoint(deployment, 0, change(await readCheckpoint(deployment, oldest, unpackState)));
}

it("proves the adjuster's checkpoints, from the start and from a mark", async () => {
  const deployment = await withCheckpoints(scratch());
  expect((await listCheckpoints(deployment, 0)).length).toBeGreaterThan(1);
  expect(await audit(deployment)).toMatchObject({ clean: true, notes: [] });
});

it('finds one that holds another book than the journal gives, and keeps no mark past it', async () => {
  const [deployment, marks] = [await withCheckpoints(), scratch()];
  const { number } = await forge(deployment, (saved) => {
    saved.book.contracts.find(({ code }) => code === 'TO1').expiries.clear();
    return saved;
  });
  expect((await audit(deployment, marks)).findings).toMatchObject([
    {
      kind: 'altered',
      topic: 'checkpoints',
      id: `checkpoint ${number}`,
      detail: expect.stringContaining('TO1'),
    },
  ]);
  expect(existsSync(join(marks, '0.mark'))).toBe(false);
});

it('only notes one that is damaged', async () => {
  const deployment = await withCheckpoints();
  const [blob] = await blobsOf(deployment);
  await putBlobs(deployment, [{ ...blob, parts: [blob.parts[0].subarray(1)] }]);
  expect(await audit(deployment)).toMatchObject({
    clean: true,
    notes: [expect.stringContaining('not proved')],
  });
});

it('only notes one that names a seal of another history', async () => {
  const deployment = await withCheckpoints();
  await forge(deployment, (saved) => ({ ...saved, link: { ...saved.link, digest: '00' } }));
  expect(await audit(deployment)).toMatchObject({
    clean: true,
    notes: [expect.stringContaining('not proved')],
  });
});

it('says so where it may not read them', async () => {
  const refusal = new MissingRight('Read', { kind: 'topic', name: 'exdate.checkpoints' });
  const blobs = () => ({ labels: () => Promise.reject(refusal) });
  expect(await audit(onChangedLog(await withCheckpoints(), { blobs }))).toMatchObject({
    clean: true,
    notes: [expect.stringContaining('may not read')],
  });
});

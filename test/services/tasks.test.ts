import { AdjusterTask } from '@exdate/adjuster';
import { partitionOf } from '@exdate/book';
import { listCheckpoints, readJournal } from '@exdate/history';
import { IntakeTask } from '@exdate/intake';
import { WriterLost } from '@exdate/log';
import { CATALOGUE } from '@exdate/messages';
import { publish, setUp, SILENT } from '@exdate/runtime';
import { expect, it } from 'vitest';
import { C59, tell } from '../history/story.ts';
import { blobsOf, putBlobs } from '../simulation/harness/checkpoints.ts';
import { settleWithCheckpoints } from '../support/checkpoints.ts';
import { dayClose, notice, options, position, split } from '../support/facts.ts';
import { drain, embeddedDeployment, recordsOn, settle, standingOn } from '../support/site.ts';

const ends = (deployment) => Promise.all(CATALOGUE.map(({ topic }) => deployment.ends(topic)));

it("holds a day-close until another intake has journalled the day's data", async () => {
  const deployment = await embeddedDeployment();
  const contract = ['AAA', 'BBB', 'CCC', 'DDD'].find((code) => partitionOf('euronext-paris', code, 2) === 1);
  await publish(deployment, [[position('A', `${contract} 2023-06 C 1/100`, 1), dayClose()]]);
  const [first, second] = await Promise.all(
    [0, 1].map((partition) => IntakeTask.start(deployment, partition)),
  );

  expect([await first.step(0), await first.step(0)]).toEqual([false, false]);
  expect([await second.step(0), await first.step(0)]).toEqual([true, true]);
  for await (const page of readJournal(deployment, 1))
    expect(page.map(({ fact }) => fact.type)).toEqual(['position', 'day-close']);
  expect.assertions(3);
});

it('fences the last owner, whose batch then counts for nothing', async () => {
  const deployment = await tell(await embeddedDeployment(1));
  const zombie = await AdjusterTask.start(deployment, 0);
  await settle(deployment, position('D', C59, 1));
  await expect(zombie.step(0)).rejects.toThrow(WriterLost);
  expect(
    (await recordsOn(deployment, 'equalisation-payments')).filter(({ account }) => account === 'D'),
  ).toHaveLength(1);
});

it('restarts from a checkpoint, or from the one before if that is damaged, and publishes nothing', async () => {
  const deployment = await tell(await embeddedDeployment(1));
  async function restart() {
    const logged = [];
    await drain(deployment, AdjusterTask, {
      monitor: { ...SILENT, log: (_, message, details) => logged.push({ message, ...details }) },
    });
    return logged;
  }
  expect(await restart()).toMatchObject([{ fromCheckpoint: false }]);
  await settleWithCheckpoints(deployment, dayClose('2022-12-08'), dayClose('2022-12-09'));
  const before = await ends(deployment);
  expect(await restart()).toMatchObject([{ fromCheckpoint: true }]);

  const [newest] = await listCheckpoints(deployment, 0);
  const blob = (await blobsOf(deployment)).find(({ label }) => label.includes(newest.seal.digest));
  await putBlobs(deployment, [{ ...blob, parts: [blob.parts[0].subarray(0, -1)] }]);
  expect(await restart()).toMatchObject([
    { message: 'A checkpoint is damaged, and was passed over', seal: newest.seal.number },
    { fromCheckpoint: true },
  ]);
  expect(await ends(deployment)).toEqual(before);
});

it('renames A to B and B to C, restarts, and then splits only the former A', async () => {
  const deployment = await embeddedDeployment(4);
  const contracts = [
    ['AAA', 'BBB'],
    ['BBB', 'CCC'],
  ].map(([code, becomes]) => ({ code, becomes, type: 'option' }));
  await settle(
    deployment,
    notice({ action: { kind: 'rename' }, contracts }),
    position('P', 'AAA 2023-06 C 10/100', 1),
    position('Q', 'BBB 2023-06 C 10/100', 2),
    dayClose(),
  );
  await settle(
    deployment,
    notice({ id: 'N2', effective: '2022-12-08', ...options('BBB'), ...split(1, 2) }),
    dayClose('2022-12-07'),
  );
  expect(await standingOn(deployment, 'positions')).toMatchObject([
    { account: 'P', contract: 'BBB', strike: '5', lot_size: '200' },
    { account: 'Q', contract: 'CCC', strike: '10', lot_size: '100' },
  ]);
});

it('sends nothing when the source fails, and never changes the partition count', async () => {
  const deployment = await embeddedDeployment();
  function* failing() {
    yield [position('A', C59, 1)];
    throw new Error('a bad line');
  }
  await expect(publish(deployment, failing())).rejects.toThrow('a bad line');
  expect(await deployment.ends('in.open-positions')).toEqual([0, 0]);
  await expect(setUp(deployment.log, 'exdate', { partitions: 3 })).rejects.toThrow(
    'has 2 partitions, and that cannot change to 3',
  );
  expect((await setUp(deployment.log, 'exdate')).layout).toEqual(deployment.layout);
});

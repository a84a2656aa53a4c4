import { cpSync } from 'node:fs';
import { deflateRawSync, inflateRawSync } from 'node:zlib';
import { AdjusterTask, Diverged } from '@exdate/adjuster';
import { Auditor } from '@exdate/auditor';
import { IntakeTask } from '@exdate/intake';
import { WriterLost } from '@exdate/log';
import { Deployment, publish, SILENT } from '@exdate/runtime';
import { describe, expect, it } from 'vitest';
import { C59 } from '../history/story.ts';
import { blobsOf, putBlobs } from '../simulation/harness/checkpoints.ts';
import { withoutCheckpoints, wrapLog } from '../simulation/harness/wrapped-log.ts';
import { scratch } from '../support/command.ts';
import { dayClose, EFFECTIVE, notice, position, price } from '../support/facts.ts';
import { drain, embeddedDeployment, settle, standingOn } from '../support/site.ts';

const firstDay = (lots = 10) => [notice(), position('A', C59, lots), price(C59, '2.5'), dayClose()];

/** The checkpoint that an adjuster leaves when it stops at a seal. */
async function checkpointOf(deployment, partition = 0) {
  await (await AdjusterTask.start(deployment, partition, { checkpoints: { after: 0 } })).close();
  const blobs = await blobsOf(deployment, partition);
  expect(blobs).toHaveLength(1);
  return blobs[0];
}

/** Runs an adjuster that finds this checkpoint in its log, and says whether it started from one. */
async function startsFrom(blob, deployment, { partition = 0 } = {}) {
  await putBlobs(deployment, blob ? [blob] : [], partition);
  const logged = [];
  const task = await AdjusterTask.start(blob ? deployment : withoutCheckpoints(deployment), partition, {
    monitor: {
      ...SILENT,
      log: (_, message, details) => message === 'State restored' && logged.push(details),
    },
  });
  while (await task.step(0));
  await task.close();
  return logged[0].fromCheckpoint;
}

/** One deployment twice, as when a backup of its log is put back and the later checkpoints are kept. */
async function deploymentAndBackup() {
  const [folder, copy] = [scratch(), scratch()];
  await (await embeddedDeployment(1, folder)).log.close();
  cpSync(folder, copy, { recursive: true });
  const both = [await embeddedDeployment(1, folder), await embeddedDeployment(1, copy)];
  expect(both[1].layout).toEqual(both[0].layout);
  return both;
}

async function setProgress(deployment, offset) {
  const writer = await deployment.log.claim('an operator');
  const cursors = [deployment.cursor('journal', 0, offset)];
  await writer.commit({ group: deployment.group('adjuster'), cursors });
}

async function afterFirstDay() {
  const deployment = await embeddedDeployment(1);
  await settle(deployment, firstDay());
  return deployment;
}

describe('a checkpoint is used', () => {
  it('when the progress is at its seal', async () => {
    const deployment = await afterFirstDay();
    expect(await startsFrom(await checkpointOf(deployment), deployment)).toBe(true);
  });

  it('when later days are sealed, and the adjuster goes on to the same results', async () => {
    const deployment = await afterFirstDay();
    const checkpoint = await checkpointOf(deployment);
    await settle(deployment, position('B', C59, -6), dayClose(EFFECTIVE));
    await publish(deployment, [[position('B', C59, -7, { sequence: 2 }), dayClose('2022-12-07')]]);
    await drain(deployment, IntakeTask);

    expect(await startsFrom(checkpoint, deployment)).toBe(true);
    expect(await new Auditor(deployment).audit()).toMatchObject({ clean: true, notes: [] });
  });
});

describe('a checkpoint is not used', () => {
  it('when its seal has another digest than the published one', async () => {
    const [lost, backup] = await deploymentAndBackup();
    await settle(lost, firstDay(99));
    await settle(backup, firstDay(10));
    await publish(backup, [[price(C59, '5', { sequence: 2 })]]);
    await drain(backup, IntakeTask);

    const wasUsed = await startsFrom(await checkpointOf(lost), backup);
    // 5 x (100 - 102 x 0.98298162) = -1.32 a lot.
    expect(await standingOn(backup, 'equalisation-payments')).toMatchObject([{ amount: -1320n }]);
    expect(wasUsed).toBe(false);
  });

  it('when its seal was never published', async () => {
    const [lost, backup] = await deploymentAndBackup();
    await settle(lost, firstDay());
    await settle(backup, ...['A', 'B', 'C', 'D', 'E'].map((account) => position(account, C59, 1)));
    expect(await startsFrom(await checkpointOf(lost), backup)).toBe(false);
  });

  it('when it is ahead of the progress, so it cannot hide that the progress was set back', async () => {
    const deployment = await afterFirstDay();
    const checkpoint = await checkpointOf(deployment);
    await setProgress(deployment, (await deployment.progress('adjuster', 'journal'))[0] - 1);
    await expect(startsFrom(checkpoint, deployment)).rejects.toThrow(
      '1 seals are published, but the committed facts give 0',
    );
  });

  it('by another deployment, though its seals are the same', async () => {
    expect(await startsFrom(await checkpointOf(await afterFirstDay()), await afterFirstDay())).toBe(false);
  });

  it('by another partition, though its seals are the same', async () => {
    const deployment = await embeddedDeployment(2);
    await settle(deployment, dayClose());
    const [first, second] = (await new Auditor(deployment).audit()).partitions;
    expect(second.digest).toBe(first.digest);
    const checkpoint = await checkpointOf(deployment, 0);
    expect(await startsFrom(checkpoint, deployment, { partition: 0 })).toBe(true);
    expect(await startsFrom(checkpoint, deployment, { partition: 1 })).toBe(false);
  });

  it('when a figure in it has changed, though it can still be read', async () => {
    const deployment = await afterFirstDay();
    const checkpoint = await checkpointOf(deployment);
    const [checksum, body] = [checkpoint.parts[0].subarray(0, 32), checkpoint.parts[0].subarray(32)];
    const text = String(inflateRawSync(body));
    expect(text).toContain('58.76');
    const parts = [Buffer.concat([checksum, deflateRawSync(text.replace('58.76', '58.77'))])];
    expect(await startsFrom({ ...checkpoint, parts }, deployment)).toBe(false);
  });

  it('when its label has changed', async () => {
    const deployment = await afterFirstDay();
    const checkpoint = await checkpointOf(deployment);
    const label = checkpoint.label.replace('"facts":4', '"facts":3');
    expect(label).not.toBe(checkpoint.label);
    expect(await startsFrom({ ...checkpoint, label }, deployment)).toBe(false);
  });
});

describe('a restore', () => {
  it('stops at a day-close behind the progress that has no seal, also after a checkpoint', async () => {
    const deployment = await afterFirstDay();
    const checkpoint = await checkpointOf(deployment);
    await publish(deployment, [[dayClose(EFFECTIVE)]]);
    await drain(deployment, IntakeTask);
    await setProgress(deployment, (await deployment.ends('journal'))[0]);

    for (const blob of [undefined, checkpoint]) {
      const failure = await startsFrom(blob, deployment).catch((error) => error);
      expect(failure).toBeInstanceOf(Diverged);
      expect(failure.message).toContain(`seal 2, of euronext-paris on ${EFFECTIVE}, was never published`);
    }
  });

  it('loses its writer, and does not blame the journal, when a new owner seals a day meanwhile', async () => {
    const deployment = await afterFirstDay();
    let takeover;
    const frozen = wrapLog(deployment.log, {
      async ends(topic, kind) {
        await (takeover ??= settle(deployment, dayClose(EFFECTIVE)));
        return deployment.log.ends(topic, kind);
      },
    });
    const { prefix, layout, schemas } = deployment;
    await expect(AdjusterTask.start(new Deployment(frozen, prefix, layout, schemas), 0)).rejects.toThrow(
      WriterLost,
    );
  });
});

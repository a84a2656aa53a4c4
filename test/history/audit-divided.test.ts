import { utimesSync } from 'node:fs';
import { join } from 'node:path';
import { Auditor, auditOnce, runAuditor } from '@exdate/auditor';
import { partitionOf } from '@exdate/book';
import { decodeFact } from '@exdate/messages';
import { SILENT } from '@exdate/runtime';
import { describe, expect, it, onTestFinished } from 'vitest';
import { exdate, scratch, succeeds, written } from '../support/command.ts';
import { dayClose, position } from '../support/facts.ts';
import { embeddedDeployment, settle } from '../support/site.ts';
import { C59, tell } from './story.ts';
import { append, recordsIn, verdictOf } from './tampering.ts';

const PARTITIONS = 5;
const PATIENTLY = { timeout: 60_000 };
const [OPTIONS, SENDER, RECEIVER] = ['TO1', 'TO6', 'TT6'].map((contract) =>
  partitionOf('euronext-paris', contract, PARTITIONS),
);

const undivided = async (deployment) => verdictOf(await new Auditor(deployment, { settleMs: 0 }).audit());

async function told() {
  const data = scratch();
  return { data, deployment: await tell(await embeddedDeployment(PARTITIONS, data)) };
}

/** A payment and a handover, each a second time. */
async function tamper(deployment) {
  const handover = (await recordsIn(deployment, 'journal', RECEIVER)).findLast(
    ({ value }) => decodeFact(deployment.schemas, value).type === 'handover',
  );
  await append(deployment, 'journal', handover, RECEIVER);
  await settle(deployment, dayClose('2022-12-08'));
  const [payment] = await recordsIn(deployment, 'equalisation-payments', OPTIONS);
  await append(deployment, 'equalisation-payments', payment, OPTIONS);
  const verdict = await undivided(deployment);
  expect(verdict.findings).toMatchObject([{ kind: 'doubled' }, { kind: 'added', topic: 'journal' }]);
  return verdict;
}

it('has a story whose handovers cross partitions', () => expect(SENDER).not.toBe(RECEIVER));

describe('exdate audit', () => {
  it('says the same in several processes as in one', async () => {
    const { data, deployment } = await told();
    const divided = async () => {
      const { status, stdout, stderr } = await exdate('audit', '--data', data, '--json', '--processes', '5');
      return [status, stderr, verdictOf(JSON.parse(stdout))];
    };
    expect(await divided()).toEqual([0, '', await undivided(deployment)]);
    const verdict = await tamper(deployment);
    expect(await divided()).toEqual([1, '', verdict]);
  });

  it('takes over from a process that fails, and says why', async () => {
    const { deployment } = await told();
    const causes = [];
    const division = {
      address: { data: scratch() },
      processes: 2,
      onFailure: (_, cause) => causes.push(cause),
    };
    expect(verdictOf(await auditOnce(deployment, {}, division))).toEqual(await undivided(deployment));
    expect(causes).toEqual([expect.stringContaining('log')]);
  });

  it('starts no process for a small log', async () => {
    const { deployment } = await told();
    const causes = [];
    await auditOnce(
      deployment,
      {},
      { address: { data: scratch() }, onFailure: (_, cause) => causes.push(cause) },
    );
    expect(causes).toEqual([]);
  });

  it("goes on from the auditor's marks only with --resume, and says from where", async () => {
    const { data, deployment } = await told();
    const where = ['--data', data, '--state-dir', scratch()];
    await succeeds('run', 'auditor', '--until-idle', where);
    await settle(deployment, position('B', C59, -7, { sequence: 2 }), dayClose('2022-12-08'));
    const { stdout } = await succeeds('audit', '--resume', '--processes', '2', where);
    expect(stdout).toMatch(/Earlier audits had verified \d+ facts.*After seal +After fact\n +0 +3 +\d/s);
    expect(JSON.parse((await succeeds('audit', '--json', where)).stdout).resumed).toEqual([]);
    expect((await succeeds('run', 'auditor', '--until-idle', where)).stderr).toContain(
      '"resumed":[{"partition":0,"seal":4,',
    );
  });

  it('deletes the mark of a partition in which it finds a difference', async () => {
    const { data, deployment } = await told();
    const where = ['--data', data, '--state-dir', scratch()];
    await succeeds('audit', '--resume', where);
    await tamper(deployment);
    await exdate('audit', where);
    const { resumed } = JSON.parse((await exdate('audit', '--resume', '--json', where)).stdout);
    expect(resumed.map(({ partition }) => partition)).toEqual(
      deployment.partitions.filter((partition) => partition !== OPTIONS && partition !== RECEIVER),
    );
  });
});

describe('auditors with one folder', () => {
  function started(deployment, folder, timeoutMs = 6_000) {
    const stop = new AbortController();
    const auditor = { partitions: undefined, report: undefined, warnings: [] };
    const log = (level, message, { partitions }) => {
      if (message === 'Auditing') auditor.partitions = partitions;
      if (level === 'warn') auditor.warnings.push(message);
    };
    const ended = runAuditor(deployment, {
      ...{ folder, timeoutMs, everyMs: 100, monitor: { ...SILENT, log }, signal: stop.signal },
      onReport: async (report) => void (auditor.report = verdictOf(report)),
    });
    auditor.stop = () => (stop.abort(), ended);
    onTestFinished(auditor.stop);
    return auditor;
  }

  it('share the partitions, give one whole report, and take over from one that stops', async () => {
    const [{ deployment }, folder] = [await told(), scratch()];
    const auditors = Array.from({ length: 3 }, () => started(deployment, folder));
    const shares = () => auditors.map(({ partitions }) => String(partitions)).sort();
    const reports = () => auditors.map(({ report }) => report);
    await expect.poll(shares, PATIENTLY).toEqual(['0,3', '1,4', '2']);
    await expect.poll(reports, PATIENTLY).toEqual(Array(3).fill(await undivided(deployment)));

    const verdict = await tamper(deployment);
    await expect.poll(reports, PATIENTLY).toEqual([verdict, verdict, verdict]);
    await auditors.pop().stop();
    await expect.poll(shares, PATIENTLY).toEqual(['0,2,4', '1,3']);
  });

  it('report nothing clean while one is silent, and then take its partitions', async () => {
    const [{ deployment }, folder] = [await told(), scratch()];
    const silent = written(folder, '0.member-1', '[]');
    const auditor = started(deployment, folder, 60_000);
    await expect.poll(() => auditor.partitions, PATIENTLY).toEqual([1, 3]);
    await auditor.stop();
    expect(auditor.report).toBeUndefined();

    utimesSync(silent, 0, 0);
    const next = started(deployment, folder, 60_000);
    await expect.poll(() => next.report, PATIENTLY).toEqual(await undivided(deployment));
  });

  it('each audit everything if the folder cannot be used', async () => {
    const { deployment } = await told();
    const auditor = started(deployment, join(written(scratch(), 'a file', ''), 'marks'));
    await expect.poll(() => auditor.report, PATIENTLY).toEqual(await undivided(deployment));
    expect(auditor.warnings).toEqual([expect.stringContaining('shares no partitions')]);
  });
});

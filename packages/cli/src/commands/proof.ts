import { shellWord } from '@exdate/book';
import { auditArchive, auditOnce, withdrawMarks } from '@exdate/auditor';
import { Archive, explain, saveAuditReport, writeArchive, type AuditReport } from '@exdate/history';
import { NEWEST, type Deployment } from '@exdate/runtime';
import { Option, type Command } from 'commander';
import { stateFolders, withLostLayout } from '../jobs/connect.ts';
import { connectionOf, stateDirOption, withLogOptions } from '../options/log-options.ts';
import { wholeNumber } from '../options/parsers.ts';
import { auditText } from '../terminal/audit-text.ts';
import { explanationText } from '../terminal/explanation-text.ts';
import { counted } from '../terminal/layout.ts';
import { print, warn } from '../terminal/streams.ts';
import { briefConnection, define, onLog } from './define.ts';

interface AuditFlags {
  readonly archive?: string;
  readonly resume?: boolean;
  readonly processes?: number;
  readonly json?: boolean;
  readonly stateDir?: string;
}

export function auditCommand(program: Command): void {
  const command = define(
    program,
    'audit',
    'Replay the journal and compare it with what was published',
    'audit --data data',
    'audit --data data --resume',
    'audit --archive journal.exdate.gz',
  )
    .option('--archive <file>', 'verify an archive, with no log')
    .addOption(
      new Option('--resume', 'go on from the last seals that --resume or the auditor verified').conflicts(
        'archive',
      ),
    )
    .addOption(
      new Option('--processes <number>', 'how many divide the partitions; by default up to one for each core')
        .argParser(wholeNumber(1, 1024))
        .conflicts('archive'),
    )
    .option('--json', 'print the report as JSON')
    .addOption(stateDirOption());

  const auditLog = ({ resume, processes, stateDir }: AuditFlags): Promise<AuditReport> =>
    onLog(command, 'read', async (deployment) => {
      const address = connectionOf(command);
      const { auditFile, auditFolder } = stateFolders(address, deployment, stateDir);
      const onFailure = (partition: number, cause: string): void =>
        warn(`warning: another process could not audit partition ${partition}, so this one does: ${cause}`);
      const marks = resume ? auditFolder : undefined;
      const report = await auditOnce(deployment, { marks }, { address, processes, onFailure });
      if (!resume)
        await withdrawMarks(deployment, auditFolder, report).catch(() =>
          warn(
            `warning: the auditor's marks are past a difference, but could not be deleted from ${auditFolder}`,
          ),
        );
      await saveAuditReport(auditFile, report).catch(() =>
        warn(`warning: the report could not be left for the console in ${auditFile}`),
      );
      return report;
    });

  withLogOptions(command).action(async (flags: AuditFlags) => {
    const { archive, json } = flags;
    const report =
      archive === undefined ? await auditLog(flags) : await auditArchive(await Archive.open(archive));
    print(json ? JSON.stringify(report, null, 2) : auditText(report));
    if (!report.clean) process.exitCode = 1;
  });
}

export function explainCommand(program: Command): void {
  const command = define(
    program,
    'explain <id>',
    'Show how one result came about',
    'explain eq:euronext-paris:TO1:2022-12-16:C:59:100::2022-12-06:HOUSE-1 --data out/totalenergies',
  )
    .option('--json', 'print the explanation as JSON')
    .option('--whole-history', 'also list the statements and revisions from before the nearest checkpoint');

  withLogOptions(command).action(async (id: string, flags: { json?: boolean; wholeHistory?: boolean }) => {
    const explanation = await onLog(command, 'read', (deployment) => explain(deployment, id, flags));
    print(flags.json ? JSON.stringify(explanation, null, 2) : explanationText(explanation));
  });
}

export function archiveCommand(program: Command): void {
  const command = define(
    program,
    'archive',
    'Write the journal and its seals to one file',
    'archive --data data --out journal.exdate.gz',
  )
    .requiredOption('--out <file>', 'the archive to write')
    .option(
      '--first-edition <number>',
      'if the layout topic is lost: the edition that the log started on',
      wholeNumber(1, NEWEST),
    );

  withLogOptions(command).action(async ({ out, firstEdition }: { out: string; firstEdition?: number }) => {
    const write = (deployment: Deployment): Promise<number> => writeArchive(deployment, out);
    const facts = await (firstEdition === undefined
      ? onLog(command, 'read', write)
      : withLostLayout(briefConnection(command), firstEdition, write));
    print(
      `Archived ${counted(facts, 'fact')}. Verify it anywhere with: exdate audit --archive ${shellWord(out)}`,
    );
  });
}

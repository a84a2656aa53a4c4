import { getOrAdd, type InputFact } from '@exdate/book';
import { describeFault, inputOf, LIMITS, parseInput, type InputName } from '@exdate/messages';
import { publish } from '@exdate/runtime';
import { Option, type Command } from 'commander';
import { Refused, WrongCall } from '../failures.ts';
import { hasFiles, InputReader, type Inputs } from '../jobs/read-inputs.ts';
import { withInputFiles } from '../options/file-options.ts';
import { withLogOptions } from '../options/log-options.ts';
import { person, wholeNumber } from '../options/parsers.ts';
import { grouped } from '../terminal/layout.ts';
import { print, progress, warn } from '../terminal/streams.ts';
import { define, onLog } from './define.ts';

const YEAR_MS = 366 * 86_400_000;

export function publishCommand(program: Command): void {
  const command = define(
    program,
    'publish',
    'Send files to the input topics: all of them, or none',
    'publish --data data --notice notice.json --positions positions.csv --prices prices.csv',
  ).option('--submitted-by <name>', 'who enters the notices, for the second approver', person);

  withLogOptions(withInputFiles(command)).action(async (options: Inputs) => {
    if (!hasFiles(options)) throw new WrongCall('Give at least one file to publish.');
    const sent = new Map<InputName, { count: number }>();
    let rows = 0;
    async function* counted(): AsyncIterable<readonly InputFact[]> {
      for await (const facts of new InputReader({ ...options, onWarning: warn }).checkedFacts()) {
        for (const fact of facts) getOrAdd(sent, inputOf(fact), () => ({ count: 0 })).count += 1;
        progress(`Sending: ${grouped((rows += facts.length))} rows`);
        yield facts;
      }
    }
    await onLog(command, 'create', (deployment) => publish(deployment, counted()));
    print(
      `Published ${[...sent].map(([name, { count }]) => `${grouped(count)} to ${name}`).join(', ') || 'nothing: the files have no rows'}.`,
    );
  });
}

export function closeDayCommand(program: Command): void {
  const command = define(
    program,
    'close-day <venue> <date>',
    "Declare a venue's data complete up to and including a business day",
    'close-day euronext-paris 2022-12-05 --data data',
  );
  withLogOptions(command).action((venue: string, date: string) => {
    const close = checked('day-closes', { venue, date });
    // A mistyped year would close the correction window on everything, for good.
    if (Date.parse(date) > Date.now() + YEAR_MS)
      throw new Refused(`${date} is more than a year ahead, and a closed day cannot be reopened.`);
    return send(command, close, `Sent the close of ${venue} for ${date}.`);
  });
}

export function approveCommand(program: Command): void {
  const command = define(
    program,
    'approve <venue> <notice>',
    'Approve a notice that someone else submitted',
    'approve euronext-paris CA221205DE --by checker --data data',
  ).requiredOption('--by <name>', 'who approves it');
  withLogOptions(command).action((venue: string, notice: string, { by }: { by: string }) =>
    send(
      command,
      checked('approvals', { venue, notice, approver: by }),
      `Sent the approval of ${notice} by ${by}.`,
    ),
  );
}

export function configureCommand(program: Command): void {
  const command = define(
    program,
    'configure',
    'Change a setting that results depend on; the journal records it',
    'configure --window 20 --second-approver on --data data',
  )
    .option(
      '--window <days>',
      'business days for which results stay open to correction',
      wholeNumber(1, LIMITS.windowDays),
    )
    .addOption(
      new Option('--second-approver <state>', 'whether later notices wait for approval').choices([
        'on',
        'off',
      ]),
    )
    .option('--edition <number>', 'the edition of the rules to adopt');

  withLogOptions(command).action(
    ({ window, secondApprover, edition }: { window?: number; secondApprover?: string; edition?: string }) => {
      if ((window ?? secondApprover ?? edition) === undefined)
        throw new WrongCall('Give --window, --second-approver or --edition.');
      const row = {
        window,
        edition,
        second_approver: secondApprover === undefined ? undefined : secondApprover === 'on',
      };
      return send(command, checked('settings', row), 'Sent the settings.');
    },
  );
}

/** A holiday is a fact about the date that the caller may not know; any other fault is a wrong call. */
function checked(name: InputName, row: object): InputFact {
  const parsed = parseInput(name, row);
  if ('value' in parsed) return parsed.value;
  const message = `${parsed.faults.map(describeFault).join('; ')}.`;
  throw message.includes('not a business day') ? new Refused(message) : new WrongCall(message);
}

async function send(command: Command, fact: InputFact, done: string): Promise<void> {
  await onLog(command, 'create', (deployment) => publish(deployment, [[fact]]));
  print(done);
}

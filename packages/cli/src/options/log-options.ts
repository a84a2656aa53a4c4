import { readFileSync } from 'node:fs';
import type { KafkaSettings } from '@exdate/log';
import { WrongCall } from '@exdate/operations';
import { Option, type Command } from 'commander';
import type { Connection } from '../jobs/connect.ts';
import { wholeNumber } from './parsers.ts';

export interface LogFlags {
  readonly data?: string;
  readonly brokers?: string;
  readonly registry?: string;
  readonly prefix: string;
  readonly tls?: boolean;
  readonly tlsCa?: string;
  readonly tlsCert?: string;
  readonly tlsKey?: string;
  readonly saslMechanism?: NonNullable<KafkaSettings['sasl']>['mechanism'];
  readonly saslUsername?: string;
  readonly oauthTokenUrl?: string;
  readonly oauthScope?: string;
  readonly registryUsername?: string;
  readonly registryCa?: string;
  readonly sessionTimeout?: number;
  readonly transactionTimeout?: number;
}

/** Each flag can be set in the environment too: `--tls-ca` is `EXDATE_TLS_CA`. */
export function setting(flags: string, description: string): Option {
  const name = /--([\w-]+)/.exec(flags)?.[1] ?? '';
  return new Option(flags, description).env(`EXDATE_${name.toUpperCase().replaceAll('-', '_')}`);
}

export function withLogOptions(command: Command): Command {
  const seconds = wholeNumber(1, 900);
  return command
    .optionsGroup('The log:')
    .addOption(setting('--data <dir>', 'the folder of an embedded log'))
    .addOption(setting('--brokers <list>', 'Kafka brokers, as host:port,host:port'))
    .addOption(setting('--registry <url>', "the schema registry's Confluent API"))
    .addOption(setting('--prefix <name>', 'starts every topic, group and transaction name').default('exdate'))
    .optionsGroup(
      'Kafka (secrets come from EXDATE_SASL_PASSWORD, EXDATE_REGISTRY_PASSWORD or EXDATE_REGISTRY_TOKEN):',
    )
    .addOption(setting('--tls', 'use TLS to the brokers'))
    .addOption(setting('--tls-ca <file>', "the brokers' certificate authority"))
    .addOption(setting('--tls-cert <file>', 'a client certificate'))
    .addOption(setting('--tls-key <file>', 'its key'))
    .addOption(
      setting('--sasl-mechanism <name>', 'how to log in').choices([
        'plain',
        'scram-sha-256',
        'scram-sha-512',
        'oauthbearer',
      ]),
    )
    .addOption(
      setting('--sasl-username <name>', 'who logs in to the brokers; for oauthbearer, the client id'),
    )
    .addOption(setting('--oauth-token-url <url>', 'where oauthbearer gets its tokens'))
    .addOption(setting('--oauth-scope <scope>', 'the scope to ask for'))
    .addOption(setting('--registry-username <name>', 'who logs in to the registry'))
    .addOption(setting('--registry-ca <file>', "the registry's certificate authority"))
    .addOption(
      setting('--session-timeout <seconds>', 'how long a silent process keeps its partitions').argParser(
        seconds,
      ),
    )
    .addOption(
      setting('--transaction-timeout <seconds>', 'the longest that a transaction may take').argParser(
        seconds,
      ),
    );
}

/** Checks every setting before anything is opened. A flag outranks the environment. */
export function connectionOf(command: Command): Connection {
  const flags = command.opts<LogFlags>();
  const { data, brokers, prefix } = flags;
  if (!/^[A-Za-z0-9][\w.-]{0,99}$/.test(prefix))
    throw new WrongCall('--prefix takes up to 100 letters, digits, dots, dashes and underscores.');
  const [dataFrom, brokersFrom] = ['data', 'brokers'].map((name) => command.getOptionValueSource(name));
  if (data && brokers && dataFrom === brokersFrom) throw new WrongCall('Give --data or --brokers, not both.');
  if (data && (!brokers || dataFrom === 'cli')) return { data, prefix };
  if (!brokers) throw new WrongCall('Say where the log is: --data DIR, or --brokers and --registry.');
  return { prefix, ...kafkaSettings(flags, brokers) };
}

function kafkaSettings(flags: LogFlags, list: string): Omit<KafkaSettings, 'progressTopic'> {
  const brokers = list.split(',').map((broker) => broker.trim());
  const isAddress = (broker: string): boolean =>
    Number(/^(?:[\w.-]+|\[[\da-f:]+\]):(\d{1,5})$/i.exec(broker)?.[1] ?? NaN) < 65_536;
  // The values are not quoted back, because a mistaken one may hold a password.
  if (!brokers.every(isAddress))
    throw new WrongCall('--brokers takes host:port, with commas between several.');
  const url =
    flags.registry !== undefined && URL.canParse(flags.registry) ? new URL(flags.registry) : undefined;
  if (!url || !/^https?:$/.test(url.protocol))
    throw new WrongCall('--brokers needs --registry, an http or https URL.');
  if (url.username || url.password)
    throw new WrongCall(
      'Keep credentials out of --registry: use --registry-username and EXDATE_REGISTRY_PASSWORD.',
    );

  const [ca, cert, key] = [
    pem(flags.tlsCa, '--tls-ca'),
    pem(flags.tlsCert, '--tls-cert'),
    pem(flags.tlsKey, '--tls-key'),
  ];
  if ((cert === undefined) !== (key === undefined))
    throw new WrongCall('--tls-cert and --tls-key go together.');
  const wantsTls = flags.tls && !/^(0|false|no|off|)$/i.test(process.env.EXDATE_TLS ?? 'true');
  const sasl = saslOf(flags);
  const token = process.env.EXDATE_REGISTRY_TOKEN;
  const basic = login(flags.registryUsername, '--registry-username', 'EXDATE_REGISTRY_PASSWORD');
  if (token && basic) throw new WrongCall('Give EXDATE_REGISTRY_TOKEN or --registry-username, not both.');

  return {
    brokers,
    registry: url.href.replace(/\/$/, ''),
    tls: wantsTls || ca || cert ? { ca, cert, key } : undefined,
    sasl,
    registryAuth: token ? { token } : basic,
    registryCa: pem(flags.registryCa, '--registry-ca'),
    ...(flags.sessionTimeout && { sessionTimeoutMs: flags.sessionTimeout * 1000 }),
    ...(flags.transactionTimeout && { transactionTimeoutMs: flags.transactionTimeout * 1000 }),
  };
}

function saslOf(flags: LogFlags): KafkaSettings['sasl'] {
  const { saslMechanism: mechanism, oauthTokenUrl: tokenUrl, oauthScope: scope } = flags;
  const user = login(flags.saslUsername, '--sasl-username', 'EXDATE_SASL_PASSWORD');
  if (!user !== !mechanism) throw new WrongCall('--sasl-mechanism and --sasl-username go together.');
  if (user && mechanism === 'oauthbearer' && tokenUrl)
    return { mechanism, tokenUrl, scope, clientId: user.username, clientSecret: user.password };
  if (mechanism === 'oauthbearer' || tokenUrl || scope)
    throw new WrongCall('--sasl-mechanism oauthbearer and --oauth-token-url go together.');
  return user && mechanism && { mechanism, ...user };
}

/** A password has no flag, because other users of the machine can read a command line. */
function login(
  username: string | undefined,
  flag: string,
  variable: string,
): { username: string; password: string } | undefined {
  const password = process.env[variable];
  if (!username !== !password) throw new WrongCall(`${flag} and ${variable} go together.`);
  return username && password ? { username, password } : undefined;
}

function pem(file: string | undefined, flag: string): string | undefined {
  if (!file) return undefined;
  let text;
  try {
    text = readFileSync(file, 'utf8');
  } catch {
    throw new WrongCall(`The file given for ${flag} cannot be read.`);
  }
  if (!text.includes('-----BEGIN ')) throw new WrongCall(`The file given for ${flag} is not in PEM format.`);
  return text;
}

export function stateDirOption(): Option {
  return setting(
    '--state-dir <dir>',
    "where the console's read model and the auditor's marks and last report are kept",
  );
}

import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import http from 'node:http';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { RESULT_TOPICS } from '@exdate/book';
import kafkajs from 'kafkajs';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { describeOnKafka, describeWithJava, startCluster, uniquePrefix } from '../support/cluster.ts';
import { exampleFiles, flags, ROOT } from '../support/command.ts';
import { bareSite, CLOSE, connected, eventually, row } from './site.ts';

const { AclOperationTypes, AclPermissionTypes, AclResourceTypes, ResourcePatternTypes } = kafkajs;

const SECRET = 'right-s3cret';
const USERS = ['intake', 'adjuster', 'auditor', 'console', 'publisher', 'producer', 'subscriber', 'operator'];
/** kafkajs logs in again 10 s before a session ends, so this gives a new login every 3 s or so. */
const TOKEN_LIFE_S = 14;

/** A user's row of the table in the manual, as `[operation, kind of resource, name]`. */
function documentedRights(user: string): string[][] {
  const lines = readFileSync(join(ROOT, 'docs/operating.md'), 'utf8').split('\n');
  const [reads, writes, other] = lines
    .find((line) => line.startsWith(`| ${user} |`))
    .split('|')
    .slice(2);
  const topicsIn = (cell: string) =>
    [...cell.matchAll(/`(.+?)`|Results/g)].flatMap(([, name]) => name ?? RESULT_TOPICS);
  return [
    ...(user === 'producer' ? [] : [['Describe', 'topic', '*']]),
    ...topicsIn(reads).map((name) => ['Read', 'topic', name]),
    ...topicsIn(writes).map((name) => ['Write', 'topic', name]),
    ...[...other.matchAll(/(\w+) on the ([a-z ]+) `(.+?)`/g)].map((match) => match.slice(1)),
  ];
}

function aclOf(prefix: string, user: string, [operation, kind, name]: string[]) {
  const constant = (words: string) => words.replace(/(?<=[a-z])(?=[A-Z])| /g, '_').toUpperCase();
  return {
    principal: `User:${user}`,
    host: '*',
    permissionType: AclPermissionTypes.ALLOW,
    operation: AclOperationTypes[constant(operation)],
    resourceType: AclResourceTypes[constant(kind)],
    resourceName: `${prefix}.${name.replace('*', '')}`,
    resourcePatternType: name.endsWith('*') ? ResourcePatternTypes.PREFIXED : ResourcePatternTypes.LITERAL,
  };
}

describeOnKafka('a broker', ({ registry }) =>
  describeWithJava('with its authorizer on, and logins by OAuth,', () => {
    let cluster: Awaited<ReturnType<typeof startCluster>>;
    let tokenServer: http.Server;
    let tokenUrl: string;
    const issued: { user: string; scope: string; expiresAt: number }[] = [];

    /** Unsigned, which is what the broker's own validator takes. The client `expired` gets a bad one. */
    function issue(user: string, scope = '') {
      const iat = Math.floor(Date.now() / 1000) - (user === 'expired' ? 3600 : 0);
      const parts = [{ alg: 'none' }, { sub: user, iat, exp: iat + TOKEN_LIFE_S }];
      issued.push({ user, scope, expiresAt: (iat + TOKEN_LIFE_S) * 1000 });
      return `${parts.map((part) => Buffer.from(JSON.stringify(part)).toString('base64url')).join('.')}.`;
    }

    beforeAll(async () => {
      tokenServer = http.createServer(async (request, response) => {
        const [user, secret] = atob(request.headers.authorization.slice('Basic '.length))
          .split(':')
          .map(decodeURIComponent);
        const form = new URLSearchParams(await text(request));
        const isGranted = secret === SECRET && form.get('grant_type') === 'client_credentials';
        const answer = isGranted
          ? { access_token: issue(user, form.get('scope')), token_type: 'Bearer', expires_in: TOKEN_LIFE_S }
          : { error: 'invalid_client' };
        response
          .writeHead(isGranted ? 200 : 401, { 'content-type': 'application/json' })
          .end(JSON.stringify(answer));
      });
      await once(tokenServer.listen(0, '127.0.0.1'), 'listening');
      tokenUrl = `http://127.0.0.1:${tokenServer.address().port}/token`;
      cluster = await startCluster({
        registry: false,
        listeners: { OAUTH: 'SASL_PLAINTEXT' },
        properties: {
          'authorizer.class.name': 'org.apache.kafka.metadata.authorizer.StandardAuthorizer',
          // The listener with no login, which the broker itself and the test's own client use.
          'super.users': 'User:ANONYMOUS',
          'sasl.enabled.mechanisms': 'OAUTHBEARER',
          'listener.name.oauth.oauthbearer.connections.max.reauth.ms': 3_600_000,
          'listener.name.oauth.oauthbearer.sasl.jaas.config':
            'org.apache.kafka.common.security.oauthbearer.OAuthBearerLoginModule required unsecuredLoginStringClaim_sub="broker";',
        },
      });
    });
    afterAll(() => (tokenServer?.close().closeAllConnections(), cluster?.stop()));

    const as = (user: string, secret = SECRET) => ({
      brokers: cluster.addresses('OAUTH').join(),
      'sasl-mechanism': 'oauthbearer',
      'sasl-username': user,
      'oauth-token-url': tokenUrl,
      'oauth-scope': 'kafka',
      env: { EXDATE_SASL_PASSWORD: secret },
    });

    const prefix = uniquePrefix();
    const theSite = () => bareSite({ brokers: cluster.brokers, registry }, prefix);

    /** The broker answers once the controller has the change, and applies it a moment later. */
    async function change(site, how: 'createAcls' | 'deleteAcls', acls: object[]) {
      await site.admin[how]({ acl: acls, filters: acls });
      const described = async () => (await site.admin.describeAcls(acls.at(-1))).resources;
      await eventually(described).toHaveLength(how === 'createAcls' ? 1 : 0);
    }

    it('lets each user do its work with the documented rights, on tokens that are renewed', async () => {
      const site = await theSite();
      await change(
        site,
        'createAcls',
        USERS.flatMap((user) => documentedRights(user).map((right) => aclOf(prefix, user, right))),
      );
      await site.succeeds(as('operator'), 'setup', '--partitions', '1');
      const services = await Promise.all(['intake', 'adjuster'].map((user) => site.running(user, as(user))));
      const firstTokensEnd = Math.max(...issued.map(({ expiresAt }) => expiresAt));

      await site.succeeds(as('publisher'), 'publish', flags(exampleFiles('totalenergies')));
      await site.succeeds(as('publisher'), 'close-day', CLOSE.venue, CLOSE.date);
      for (const role of USERS.slice(0, 5)) await site.succeeds(as(role), 'doctor', '--role', role);
      await eventually(Date.now).toBeGreaterThan(firstTokensEnd);

      const oauthBearerProvider = async () => ({ value: issue('producer') });
      const outside = new kafkajs.Kafka({
        brokers: cluster.addresses('OAUTH'),
        sasl: { mechanism: 'oauthbearer', oauthBearerProvider },
        logLevel: kafkajs.logLevel.NOTHING,
      });
      const producer = await connected(
        outside.producer({ createPartitioner: kafkajs.Partitioners.DefaultPartitioner }),
      );
      await producer.send({
        topic: site.name('in.open-positions'),
        messages: [{ value: JSON.stringify(row('LATE')) }],
      });

      const sasl = { mechanism: 'oauthbearer', tokenUrl, clientId: 'subscriber', clientSecret: SECRET };
      const subscriber = { brokers: cluster.addresses('OAUTH'), sasl };
      await eventually(async () =>
        (await site.results('positions', subscriber)).map(({ account }) => account),
      ).toContain('LATE');
      await site.succeeds(as('auditor'), 'audit');
      await site.succeeds(as('console'), 'run', 'console', '--until-idle');
      await site.succeeds(as('operator'), 'doctor');

      expect(
        issued.filter(({ user, scope }) => user === 'intake' && scope === 'kafka').length,
      ).toBeGreaterThan(2);
      for (const { output } of services) {
        expect(output.stderr).toContain('A change of settings would go unnoticed');
        expect(output.stderr).not.toMatch(/Waiting for|Partition dropped|s3cret/);
      }
    });

    it.each([
      ['intake', 'Write', 'topic', 'journal', 'journal'],
      ['intake', 'Read', 'group', 'intake', 'intake'],
      ['intake', 'Write', 'transactional id', 'intake.*', 'intake.0'],
      ['adjuster', 'Read', 'topic', 'progress', 'progress'],
    ])('names the right that the %s lacks: %s on the %s %s', async (user, operation, kind, name, shown) => {
      const site = await theSite();
      const acl = aclOf(prefix, user, [operation, kind, name]);
      await change(site, 'deleteAcls', [acl]);
      await site.send('open-positions', row(uniquePrefix()));

      const lacks = `This user lacks the right ${operation} on the ${kind} ${site.name(shown)}`;
      const said = await site.refusal(as(user), 'run', user, '--until-idle');
      expect([said.includes(lacks), said.includes('Waiting for')], said).toEqual([true, false]);
      expect(await site.doctor(as(user), '--role', user)).toMatchObject({
        status: 1,
        findings: [{ message: expect.stringContaining(lacks) }],
      });
      await change(site, 'createAcls', [acl]);
    });

    it('lets the adjuster and the auditor work with no right on the checkpoints, and warns of it', async () => {
      const site = await theSite();
      const acls = ['adjuster', 'auditor'].map((user) =>
        aclOf(prefix, user, ['Read', 'topic', 'checkpoints']),
      );
      await change(site, 'deleteAcls', acls);
      await site.succeeds(as('adjuster'), 'run', 'adjuster', '--until-idle');
      await site.succeeds(as('auditor'), 'audit');
      expect(await site.doctor(as('adjuster'), '--role', 'adjuster')).toMatchObject({
        status: 0,
        findings: [{ message: expect.stringContaining('must do without checkpoints') }],
      });
      await change(site, 'createAcls', acls);
    });

    it('names what a stranger, or one who may not create topics, lacks', async () => {
      const site = await theSite();
      expect(await site.refusal(as('stranger'), 'audit')).toContain(
        `Describe on the topic ${site.name('progress')}`,
      );
      await site.deleteTopics('in.dividends');
      expect(await site.refusal(as('console'), 'setup')).toContain(
        `Create on the topic ${site.name('in.dividends')}`,
      );
    });

    it('refuses a wrong secret and a bad token at once', async () => {
      const site = await theSite();
      expect(await site.refusal(as('auditor', 'wrong-s3cret'), 'audit')).toBe(
        `The token server at ${tokenUrl} gives no token to the client auditor (status 401): invalid_client.\n`,
      );
      expect(await site.refusal(as('expired'), 'audit')).toMatch(
        /^The broker at .* refuses the OAuth token: .*invalid_token/,
      );
    });
  }),
);

import { auditOnce } from '@exdate/auditor';
import { expect, it } from 'vitest';
import { counting } from '../support/checkpoints.ts';
import { embeddedDeployment } from '../support/site.ts';
import { tell } from './story.ts';
import { append, compacted, edited, HOME, recordsIn, withChanged } from './tampering.ts';

const findingsOn = async (deployment) => (await auditOnce(deployment, { settleMs: 0 })).findings;

async function told() {
  const deployment = await tell(await embeddedDeployment());
  const records = await recordsIn(deployment, 'positions');
  const latest = [...new Map(records.map((record) => [String(record.key), record])).values()];
  return { deployment, records, latest, standing: latest.find(({ value }) => value) };
}

it('reads the live book once where nothing is wrong', async () => {
  const { deployment, records } = await told();
  const { counted, read } = counting(deployment);
  expect(await findingsOn(counted)).toEqual([]);
  expect(read.positions).toBe(records.length + (await recordsIn(deployment, 'positions', 1 - HOME)).length);
});

it('finds the book clean wherever compaction has got to', async () => {
  const { deployment, records } = await told();
  for (let point = 1; point <= records.length; point++) {
    const latest = new Map(records.slice(0, point).map(({ key, offset }) => [String(key), offset]));
    const cleaned = withChanged(deployment, 'positions', (record, partition) => {
      const isKept = record.value && latest.get(String(record.key)) === record.offset;
      return partition !== HOME || record.offset >= point || isKept ? record : [];
    });
    expect(await findingsOn(cleaned), `up to ${point}`).toEqual([]);
  }
  expect(await findingsOn(await compacted(deployment))).toEqual([]);
});

it('finds a position whose tombstone is gone while its value remains', async () => {
  const { deployment, latest } = await told();
  const { key } = latest.find(({ value }) => !value);
  const without = withChanged(deployment, 'positions', (record) =>
    record.key.equals(key) && !record.value ? [] : record,
  );
  expect(await findingsOn(without)).toMatchObject([{ kind: 'added', id: String(key) }]);
});

it('gives both figures of a record that is appended for a key which was right before', async () => {
  const { deployment, standing } = await told();
  await append(deployment, 'positions', edited(deployment, 'positions', standing, { long: 99 }));
  expect(await findingsOn(deployment)).toMatchObject([
    {
      kind: 'altered',
      id: String(standing.key),
      detail: expect.stringContaining('long is 99, and the replay'),
    },
  ]);
});

it('judges an altered record only if it is the latest of its key', async () => {
  const { deployment, records, standing } = await told();
  const altering = ({ offset }) =>
    withChanged(deployment, 'positions', (record, partition) =>
      partition === HOME && record.offset === offset
        ? edited(deployment, 'positions', record, { long: 99 })
        : record,
    );
  expect(await findingsOn(altering(records[0]))).toEqual([]);
  expect(await findingsOn(altering(standing))).toMatchObject([{ kind: 'altered', id: String(standing.key) }]);
});

import type { AuditReport } from '@exdate/history';
import type { JSX } from 'preact';
import type { Audit } from '../../src/api/shapes.ts';
import { counted, grouped, inWords, timeText, TOPIC_NAMES, venueName } from '../format.ts';
import { useAnswer } from '../live.ts';
import { Callout, Heading, Loaded, Panel, Sentences } from '../parts/panel.tsx';
import { NOTICE, SUMS } from '../parts/result-columns.tsx';
import { Table } from '../parts/table.tsx';

export function AuditView(): JSX.Element {
  return (
    <>
      <Heading title="Audit">
        The auditor replays the journal and compares it with what was published, byte for byte.
      </Heading>
      <Loaded asked={useAnswer<Audit>('audit')}>
        {({ report }) =>
          report ? (
            <Report report={report} />
          ) : (
            <Callout tone="note" title="No audit has been reported to this console">
              Run <code>exdate audit</code> or <code>exdate run auditor</code>, with the same{' '}
              <code>--state-dir</code> as the console.
            </Callout>
          )
        }
      </Loaded>
    </>
  );
}

function Report({ report }: { report: AuditReport }): JSX.Element {
  const { clean, at, facts, results, findings, notes, partitions, totals, resumed = [] } = report;
  const startOf = (partition: number): string => {
    const from = resumed.find((each) => each.partition === partition);
    return from ? `After seal ${grouped(from.seal)}, fact ${grouped(from.facts)}` : 'The start';
  };
  return (
    <>
      <Callout
        tone={clean ? 'good' : 'bad'}
        title={clean ? 'Clean: the replay gives what was published' : 'The audit found a difference'}
      >
        {counted(facts, 'fact')} and {counted(results, 'result')}, checked on {timeText(at)}.
        {resumed.length > 0 && ' This audit went on from where earlier ones had got to.'}
        {!clean && ' Pay nothing until it is explained. Keep the log as it is, and run exdate doctor.'}
      </Callout>
      {notes.length > 0 && (
        <Callout tone="warn" title="Not checked or not used this time">
          <Sentences of={notes} />
        </Callout>
      )}
      {findings.length > 0 && (
        <Panel title="Findings">
          <Table
            label="Findings"
            rows={findings}
            columns={[
              { head: 'Record', cell: ({ kind }) => <b>{inWords(kind)}</b> },
              { head: 'Topic', cell: ({ topic, partition }) => `${topic}, partition ${partition}` },
              {
                head: 'Detail',
                prose: true,
                cell: ({ id, detail }) => (
                  <>
                    {detail}
                    <small>{id}</small>
                  </>
                ),
              },
            ]}
          />
        </Panel>
      )}
      <Panel title="Control totals, from the replay">
        <Table
          label="Control totals"
          rows={totals}
          empty="Nothing has been paid. Totals appear once a cum day has closed."
          columns={[
            NOTICE,
            { head: 'Venue', cell: ({ venue }) => venueName(venue) },
            { head: 'Kind', cell: ({ topic }) => TOPIC_NAMES[topic] },
            { head: 'Currency', cell: ({ currency }) => currency },
            { head: 'Reversals', figures: true, cell: ({ reversals }) => grouped(reversals) },
            ...SUMS,
          ]}
        />
      </Panel>
      <Panel title="Seals">
        <Table
          label="Seals"
          rows={partitions}
          columns={[
            { head: 'Partition', cell: ({ partition }) => partition },
            { head: 'Facts', figures: true, cell: (each) => grouped(each.facts) },
            { head: 'Seals', figures: true, cell: ({ seals }) => grouped(seals) },
            { head: 'Checked from', cell: ({ partition }) => startOf(partition) },
            { head: 'Last digest (SHA-256)', cell: ({ digest }) => <code>{digest}</code> },
          ]}
        />
      </Panel>
    </>
  );
}

// What the API answers. The handlers and the page are checked against these types.
import { PAYMENT_TOPICS, RESULT_TOPICS } from '@exdate/book';
import type { AuditReport, Explanation } from '@exdate/history';
import { CONTRACT_TYPES, NOTICE_STATUSES, VENUE_CODES, type Notice } from '@exdate/rules';
import { z } from 'zod';
import { ROLES } from '../auth/person.ts';
import { day, figure, money, named, RECORDS } from './record-shapes.ts';

const [text, count] = [z.string(), z.int()];
const venue = z.enum(VENUE_CODES);
const topic = z.enum(RESULT_TOPICS);
const paymentTopic = z.enum(PAYMENT_TOPICS);
const sums = { paid: money, received: money, net: money.describe('Received less paid.') };
const closes = z.array(z.object({ venue, date: day }));

export const status = z.enum(['waiting', 'scheduled', 'applied', 'not-needed', 'cancelled']);

export const notice: z.ZodType<Notice> = named(
  'Notice',
  z
    .looseObject({
      id: text,
      status: z.enum(NOTICE_STATUSES),
      venue,
      issued: day,
      effective: day,
      underlying: z.object({ name: text.optional(), isin: text.optional(), currency: text }),
      contracts: z.array(z.looseObject({ code: text, type: z.enum(CONTRACT_TYPES) })),
      action: z.looseObject({ kind: text }),
    })
    .describe('A notice, as `exdate notice` prints it.'),
);

export const action = named(
  'Action',
  z
    .object({
      venue,
      notice: text,
      underlying: text.nullable(),
      isin: text.nullable(),
      kind: text,
      issued: day,
      effective: day,
      status: status.describe('The first of these that any of its contracts has.'),
      notice_status: z.enum(NOTICE_STATUSES),
      superseded_by: text.nullable(),
      needs_attention: z.boolean().describe('It waits, or it stands and has a warning.'),
      waiting_for: z.array(text),
      warnings: z.array(text),
      method: text.nullable(),
      cum_price: figure.nullable(),
      ratio: figure.nullable(),
      working: text.nullable(),
      submitted_by: text.nullable(),
      approved_by: text.nullable(),
      contracts: z.array(text),
      series_adjusted: count,
      positions_adjusted: count,
      currency: text,
      ...sums,
      margin_paid: money,
      margin_received: money,
      margin_net: money,
    })
    .describe("A notice's statuses, summed over its contracts."),
);

const member = text.optional().describe('Left out for an account that has none.');
const side = z.object({ accounts: count, largest: z.array(z.object({ account: text, net: money, member })) });

const flow = named(
  'Flow',
  z
    .object({
      topic: paymentTopic,
      currency: text,
      payments: count,
      reversals: count,
      ...sums,
      payers: side,
      receivers: side,
    })
    .describe('One kind of payment under a notice, summed from the payment records.'),
);

const timelineEntry = named(
  'Moment',
  z
    .object({
      type: text.describe('The type of the fact.'),
      text,
      and_others: z.boolean().describe('It stands for a run of facts of its type.'),
      is_correction: z.boolean().describe('It revised or took back something that had been booked.'),
      effects: z.array(
        z.object({ notice: text, topic, bookings: count, reversals: count, net: money.nullable() }),
      ),
    })
    .describe('A fact, and what it booked or took back.'),
);

export const actionDetail = named(
  'ActionDetail',
  z.object({
    action,
    terms: notice.nullable(),
    cum_day: day.describe('The last day on the old terms, with the holidays that were stated.'),
    contracts: z.array(RECORDS['notice-status']),
    counts: z.record(text, count).describe('How many results stand under it, by topic.'),
    flows: z.array(flow),
    totals_agree: z.boolean().describe("Whether the flows add up to the adjuster's own control totals."),
    timeline: z
      .array(timelineEntry)
      .describe('Oldest first, with the notices that it replaced or that replaced it. The last 200.'),
  }),
);

export const payment = named(
  'Payment',
  z.object({
    id: text,
    topic: paymentTopic,
    revision: count,
    notice: text,
    account: text,
    venue,
    contract: text,
    expiry: day,
    put_call: z.enum(['C', 'P']).nullable(),
    strike: figure.nullable(),
    lot_size: figure,
    version: text,
    net_lots: count,
    amount: money.describe('Positive: the account receives.'),
    currency: text,
    date: day.describe('The value date; for margin, the day that it is for.'),
    member,
    account_type: text.optional(),
  }),
);

export const accountTotal = named(
  'AccountTotal',
  z.object({ account: text, currency: text, payments: count, ...sums, member }),
);
export const account = named('Account', z.object({ account: text, positions: count, member }));

export const rejected = named(
  'Reject',
  z.object({
    stage: z.enum(['intake', 'adjuster']),
    code: text,
    reason: text,
    source_topic: text,
    source_partition: count,
    source_offset: count.describe("Its offset on an input topic; the fact's index in the journal."),
    original: text.nullable().describe('Its first 2 KiB, read as UTF-8. `exdate rejects` has the bytes.'),
    original_size: count,
  }),
);

export const explanation: z.ZodType<Explanation> = named(
  'Explanation',
  z.object({
    id: text,
    topic,
    subject: text,
    stands: z.boolean().describe('False when the last booking has been taken back.'),
    figure: text,
    record: z.union(Object.values(RECORDS)),
    notice: notice.nullable(),
    steps: z.array(
      z.object({
        label: text,
        formula: text,
        exact: text.optional(),
        places: count.optional(),
        tick: text.optional(),
        result: text,
      }),
    ),
    facts: z.array(
      z.object({
        partition: count,
        index: count,
        offset: count,
        type: z.enum([
          'notice',
          'approval',
          'position',
          'price',
          'series-values',
          'close',
          'dividend',
          'day-close',
          'settings',
          'handover',
          'handover-end',
          'holiday',
          'contract-terms',
          'complete-file',
          'override',
        ]),
        id: text.describe('What `exdate void` takes.'),
        text,
      }),
    ),
    revisions: z.array(
      z.object({
        revision: count,
        entry: z.enum(['booking', 'reversal']),
        figure: text,
        notice: text.nullable(),
        factIndex: count,
        cause: text,
      }),
    ),
  }),
);

const auditReport: z.ZodType<AuditReport> = named(
  'AuditReport',
  z.object({
    clean: z.boolean(),
    at: text.meta({ format: 'date-time' }),
    facts: count,
    results: count,
    partitions: z.array(z.object({ partition: count, facts: count, seals: count, digest: text })),
    resumed: z
      .array(z.object({ partition: count, seal: count, facts: count }))
      .optional()
      .describe(
        'The partitions that were not checked from their start, and how far each had been verified before.',
      ),
    findings: z.array(
      z.object({
        kind: z.enum(['altered', 'missing', 'added', 'doubled']),
        topic: text,
        partition: count,
        id: text,
        detail: text,
      }),
    ),
    notes: z.array(text),
    totals: z.array(
      z.object({
        venue: text,
        notice: text,
        currency: text,
        topic: paymentTopic,
        payments: count,
        reversals: count,
        ...sums,
      }),
    ),
  }),
);

export const audit = named(
  'Audit',
  z.object({ report: auditReport.nullable().describe('Null until an auditor has left one.') }),
);

export const unprocessed = count
  .nullable()
  .describe(
    'Records that were sent, and that the services have not booked yet. Null if the log cannot be asked.',
  );

const overview = z.object({
  actions: count,
  needing_attention: count,
  positions: count,
  rejects: count,
  closes: closes.describe('The last day that each venue has closed.'),
});

export const state = named(
  'State',
  z.object({
    prefix: text,
    release: text,
    version: text.describe('Changes whenever the read model does. Poll it to follow the book.'),
    behind: count.describe('Records that the read model is reading and does not show yet.'),
    unprocessed,
    person: z.object({
      name: text.nullable(),
      roles: z.array(z.enum(ROLES)),
      member: text.nullable(),
      is_signed_in: z.boolean(),
    }),
    book: overview.nullable().describe('Null while the read model is being built.'),
    audit: z.object({ clean: z.boolean(), at: text.meta({ format: 'date-time' }) }).nullable(),
  }),
);

export const rehearsal = named(
  'Rehearsal',
  z.object({
    id: text.describe('Pass it as `rehearsal` to the other routes.'),
    venue,
    notice: text,
    action: action.nullable(),
    lot_ranges: z
      .array(
        z.object({
          lot_size: figure,
          adjusted_lot_size: figure,
          from: figure.nullable(),
          to: figure.nullable(),
        }),
      )
      .describe('The closes, both included, over which a lot adjusts to the same new one. Null is no bound.'),
    prices_carried: count.describe("How many series were given an earlier day's price."),
    warnings: z.array(text).describe('From reading the notice.'),
  }),
);

export const problem = named(
  'Problem',
  z.object({ error: text.describe('For people, with one fault on each line.') }),
);

export type Account = z.infer<typeof account>;
export type AccountTotal = z.infer<typeof accountTotal>;
export type ActionSummary = z.infer<typeof action>;
export type ActionDetail = z.infer<typeof actionDetail>;
export type Audit = z.infer<typeof audit>;
export type Flow = z.infer<typeof flow>;
export type TimelineEntry = z.infer<typeof timelineEntry>;
export type Overview = z.infer<typeof overview>;
export type PaymentItem = z.infer<typeof payment>;
export type RehearsalSummary = z.infer<typeof rehearsal>;
export type Rejected = z.infer<typeof rejected>;
export type ConsoleState = z.infer<typeof state>;

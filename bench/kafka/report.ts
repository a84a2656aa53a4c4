function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** The median of the runs, and their range. */
function spread(values, digits) {
  const [middle, least, most] = [median(values), Math.min(...values), Math.max(...values)];
  return `${middle.toFixed(digits)} (${least.toFixed(digits)} to ${most.toFixed(digits)})`;
}

const atTenTimes =
  (name) =>
  ({ history: [short, long] }) =>
    long[name] / short[name];

const MEMORY = [
  ['Intake', ({ large }) => large.intakeMemory],
  ['An adjuster', ({ large }) => large.adjusterMemory],
  ['An adjuster, on ordinary days', ({ ordinary }) => ordinary.memory],
  ['One adjuster that restores the whole book', ({ large }) => large.restart.memory],
  ["The audit's largest process", ({ large }) => large.audit.memory],
  ['`exdate adjust`', ({ large }) => large.adjustMemory],
];

/** With the limit that each must keep, and its goal. */
const TARGETS = [
  ['At ten times the history: a start with no state folder', atTenTimes('start'), 1.5, 1],
  ["At ten times the history: the evening's audit", atTenTimes('audit'), 1.5, 1],
  ['At ten times the history: `explain`', atTenTimes('explain'), 1.5, 1],
  ['At ten times the history: a view of yesterday', atTenTimes('view'), 1.5, 1],
  ['Day-close: speed against Kafka Streams', ({ large, peer }) => peer.close / large.close, 1.6, 3],
  ['Positions in: rate against Kafka Streams', ({ large, peer }) => peer.load / large.load, 0.9, 1.5],
  ['`exdate adjust`: time against DuckDB', ({ large }) => large.adjust / large.adjustSql, 7, 3],
  [
    'A whole audit: time against the day that it audits',
    ({ large }) => large.audit.time / (large.load + large.close),
    1,
    0.5,
  ],
  ['Peak memory of any one process, MiB', (run) => Math.max(...MEMORY.map(([, of]) => of(run))), 900, 512],
];

const RATIOS = [
  ['Day-close: time against the limit', ({ large, limit }) => large.close / limit],
  [
    'An ordinary day: time against the day with actions',
    ({ ordinary, large }) => ordinary.time / (large.load + large.close),
  ],
  ['Ten times the book: time of positions in', ({ large, small }) => large.load / small.load],
  ['Ten times the book: time of the day-close', ({ large, small }) => large.close / small.close],
  ['Ten times the book: time of `exdate adjust`', ({ large, small }) => large.adjust / small.adjust],
  ["Ten times the book: one correction's delay", ({ large, small }) => large.correction / small.correction],
];

const SECONDS = [
  ['Positions in to live book out', ({ large }) => large.load],
  ['The same, the peer', ({ peer }) => peer.load],
  ['Day-close to last committed result', ({ large }) => large.close],
  ['The same, the peer', ({ peer }) => peer.close],
  ['The same, the limit', ({ limit }) => limit],
  ['An ordinary day, with its prices and its close', ({ ordinary }) => ordinary.time],
  ['A start with no state folder', ({ large }) => large.restart.time],
  ['A whole audit', ({ large }) => large.audit.time],
  ['`exdate adjust`', ({ large }) => large.adjust],
  ['The same, DuckDB', ({ large }) => large.adjustSql],
];

const BYTES = [
  ["An ordinary day's journal", ({ ordinary }) => ordinary.journalBytes],
  ['A checkpoint', ({ ordinary }) => ordinary.checkpointBytes],
];

function targets(runs) {
  const rows = TARGETS.map(([name, of, required, goal]) => {
    const values = runs.map(of);
    const isMost = goal < required;
    const isMet = isMost ? median(values) <= required : median(values) >= required;
    const limit = `${isMost ? 'at most' : 'at least'} ${required}`;
    return `| ${name} | ${spread(values, required > 100 ? 0 : 2)} | ${limit}${isMet ? '' : ': **missed**'} | ${goal} |`;
  });
  return ['| Measure | Median (range) | Required | Goal |', '| --- | --- | --- | --- |', ...rows].join('\n');
}

/** Markdown. Each ratio is taken within a run, and then the median over the runs. */
export function report(runs) {
  const table = (heading, rows, digits) =>
    [
      `| ${heading} | Median (range) |`,
      '| --- | --- |',
      ...rows.map(([name, of]) => `| ${name} | ${spread(runs.map(of), digits)} |`),
    ].join('\n');
  return [
    targets(runs),
    table('Ratio', RATIOS, 2),
    table('Seconds', SECONDS, 1),
    table(
      'Milliseconds',
      [['One correction, from its commit to its payments', ({ large }) => large.correction * 1000]],
      0,
    ),
    table('Peak memory, MiB', [...MEMORY, ['The peer', ({ peer }) => peer.memory]], 0),
    table('Bytes for each position', BYTES, 0),
  ].join('\n\n');
}

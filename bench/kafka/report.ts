/** The median of the runs, and their range. */
function spread(values, digits) {
  const sorted = values.toSorted((a, b) => a - b);
  const median = (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
  return `${median.toFixed(digits)} (${sorted[0].toFixed(digits)} to ${sorted.at(-1).toFixed(digits)})`;
}

const SECONDS = [
  ['Positions in to live book out', ({ large }) => large.load],
  ['The same, the peer', ({ peer }) => peer.load],
  ['Day-close to last committed result', ({ large }) => large.close],
  ['The same, the peer', ({ peer }) => peer.close],
  ['The same, the limit', ({ limit }) => limit],
  ['Restart to ready, with a snapshot', ({ large }) => large.restartWithSnapshot],
  ['Restart to ready, by replay', ({ large }) => large.restartByReplay],
  ['Audit', ({ large }) => large.audit],
  ['`exdate adjust`', ({ large }) => large.adjust],
];

const RATIOS = [
  ["Day-close: speed against the peer's", ({ large, peer }) => peer.close / large.close],
  ['Day-close: time against the limit', ({ large, limit }) => large.close / limit],
  ["Positions in: rate against the peer's", ({ large, peer }) => peer.load / large.load],
  [
    'Restart: time with a snapshot against by replay',
    ({ large }) => large.restartWithSnapshot / large.restartByReplay,
  ],
  [
    'Restart by replay: time against the day that it replays',
    ({ large }) => large.restartByReplay / (large.load + large.close),
  ],
  ['Audit: time against the day that it audits', ({ large }) => large.audit / (large.load + large.close)],
  ['Ten times the book: time of positions in', ({ large, small }) => large.load / small.load],
  ['Ten times the book: time of the day-close', ({ large, small }) => large.close / small.close],
  ['Ten times the book: time of `exdate adjust`', ({ large, small }) => large.adjust / small.adjust],
  ["Ten times the book: one correction's delay", ({ large, small }) => large.correction / small.correction],
  ["An adjuster's memory against the peer's", ({ large, peer }) => large.adjusterMemory / peer.memory],
];

const MEMORY = [
  ['Intake', ({ large }) => large.intakeMemory],
  ['An adjuster', ({ large }) => large.adjusterMemory],
  ['One adjuster that restores the whole book', ({ large }) => large.restartMemory],
  ['Audit', ({ large }) => large.auditMemory],
  ['`exdate adjust`', ({ large }) => large.adjustMemory],
  ['The peer', ({ peer }) => peer.memory],
];

/** Markdown. Each ratio is taken within a run, and then the median over the runs. */
export function report(runs) {
  const table = (heading, rows, digits) =>
    [
      `| ${heading} | Median (range) |`,
      '| --- | --- |',
      ...rows.map(([name, of]) => `| ${name} | ${spread(runs.map(of), digits)} |`),
    ].join('\n');
  return [
    table('Ratio', RATIOS, 2),
    table('Seconds', SECONDS, 1),
    table(
      'Milliseconds',
      [['One correction, from its commit to its payments', ({ large }) => large.correction * 1000]],
      0,
    ),
    table('Peak memory, MiB', MEMORY, 0),
  ].join('\n\n');
}

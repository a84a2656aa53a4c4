import { deliverable, isOption, seriesKey, seriesName, type Series } from '@exdate/rules';
import type { SeriesNode } from '../lineage/node.ts';
import type { Fate } from '../notices/step.ts';
import { columnsOf } from '../results.ts';
import { LATEST } from '../store/state.ts';
import { addCloseOut } from './close-out.ts';
import { addEqualisation } from './equalisation.ts';
import { addReferencePrice, addVariationMargin } from './futures.ts';
import { accountLine, line, remark } from './line.ts';
import { Sheet, type Lines, type Surroundings } from './sheet.ts';

/** What should stand for one series. The arithmetic is all here, and none of it is done per account. */
export function linesOf(node: SeriesNode, around: Surroundings): Lines {
  const lines: Lines = { perAccount: [], once: [] };
  const { series, role, end } = node;
  if (!node.exists && !end) return lines;
  if (role === 'live' && series.expiry >= around.closed) {
    lines.perAccount.push(
      accountLine('positions', seriesKey(series), LATEST, columnsOf(series), 1, undefined),
    );
  }
  if (typeof role === 'object') addVariationMargin(lines, node, role.arrival, 1, around);
  else addMergerWarning(lines, node);
  if (end) addFate(new Sheet(node, end.step, around, lines), end.fate);
  return lines;
}

function addFate(sheet: Sheet, fate: Fate): void {
  const { node, series, step } = sheet;
  const isAdjusted = node.exists && (fate.kind === 'adjusted' || fate.kind === 'closed');
  if (!isAdjusted && !step.heldBack && sheet.around.valuesFor(series, step.effective).length > 0) {
    sheet.note(
      'warnings',
      `Values were supplied for ${seriesName(series)}, which is not among the adjusted series on their old terms`,
    );
  }
  if (!node.exists) return;

  switch (fate.kind) {
    case 'adjusted':
      return addAdjustment(sheet, fate.to, fate.multiple);
    case 'closed':
      return addAdjustment(sheet, series, 0);
    case 'refused':
      return sheet.note('waiting', `a correction: ${fate.why}`);
    case 'left-alone':
      if (node.holders > 0)
        sheet.note(
          'warnings',
          `${seriesName(series)} is held, but the notice leaves it alone: its positions stay as they are`,
        );
      return;
    case 'wrong-type':
      return sheet.waitFor(
        `a correction: ${seriesName(series)} is held, but the notice says that ${series.contract} is of type ${step.contract.type}`,
      );
    case 'expired':
    case 'held-back':
      return;
  }
}

function addAdjustment(sheet: Sheet, to: Series, multiple: number): void {
  const { node, series, step, identity, lines } = sheet;
  const { method, effective, notice } = step;
  const ratio = method.name === 'ratio' ? method.ratio : null;
  const terms = {
    method: method.name,
    ratio,
    adjusted_contract: to.contract,
    adjusted_strike: to.strike,
    adjusted_lot_size: to.lotSize,
    adjusted_version: to.version,
  };
  lines.perAccount.push(
    accountLine('position-adjustments', identity, effective, sheet.columns(terms), multiple, undefined),
  );

  const value = method.name === 'close-out' ? addCloseOut(sheet, method) : undefined;
  if (method.name === 'ratio' && isOption(series)) addEqualisation(sheet, method, to);
  const referencePrice =
    ratio !== null && !isOption(series) ? addReferencePrice(sheet, ratio, to.lotSize) : null;
  const carried = { date: effective, notice: notice.id, ratio, referencePrice, from: series, series: to };
  if (to.contract === series.contract) addVariationMargin(lines, node, carried, multiple, sheet.around);
  else {
    const id = `handover:${identity}:${to.contract}:`;
    lines.perAccount.push({ topic: 'journal', id, date: effective, shared: carried, multiple });
  }

  const delivers = method.name === 'close-out' ? undefined : step.delivers;
  const details = {
    deliverable: delivers ? deliverable(delivers, to.lotSize, sheet.currency) : null,
    adjusted_isin: sheet.supplied('adjustedIsin') ?? null,
    fair_value: value?.price ?? null,
    working: value?.working ?? null,
  };
  lines.once.push(
    line('series-adjustments', identity, effective, Object.assign(sheet.columns(terms), details)),
  );
}

function addMergerWarning(lines: Lines, node: SeriesNode): void {
  if (node.parents.length < 2) return;
  const merged = node.parents.filter((parent) => parent.end && parent.exists);
  const step = merged[0]?.end?.step;
  if (!step || merged.length < 2) return;
  const names = merged.map(({ series }) => seriesName(series)).join(' and ');
  const text = `${names} round to the same series, ${seriesName(node.series)}: their positions are added together`;
  lines.once.push(remark(node.key, step.effective, { notice: step.notice.id, kind: 'warnings', text }));
}

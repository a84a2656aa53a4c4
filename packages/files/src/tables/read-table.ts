import type { InputFact } from '@exdate/book';
import { seriesKey } from '@exdate/rules';
import { isFixml } from '../fixml/detect.ts';
import { CellReader } from './cell-reader.ts';
import { LAYOUTS } from './columns.ts';
import { completeRow } from './complete-row.ts';
import { dataRows, reportNonData } from './data-rows.ts';
import { expiryCheck, spreadsheetDamageCheck, warnOfUnusedColumns } from './warnings.ts';
import type { Table } from './find-table.ts';
import type { TableFindings } from './findings.ts';
import { KeptPositions } from './kept-positions.ts';
import { KnownPositions } from './known-positions.ts';
import { numbering } from './numbering.ts';
import type { TableKind, TableOptions } from './options.ts';
import { multiplierDefault } from './osi/multiplier.ts';
import { OSI_VENUE, symbolReader } from './osi/symbol-terms.ts';
import { repeatCheck } from './repeats.ts';
import { factOf } from './row-fact.ts';
import { totalAccountCheck } from './total-accounts.ts';
import { unusedCellCheck } from './unused/cell-checks.ts';
import { refuseEarlierFigures } from './unused/earlier-figures.ts';
import { withColumnsKnownByCells } from './unused/known-by-cells.ts';
import { withSettlementPrice } from './unused/settlement-price.ts';
import { lacksSide, refuseHiddenSide } from './unused/side.ts';
import { refuseTradeList, tradeDateCheck } from './unused/trade-list.ts';
import { refuseOtherUnits } from './unused/units.ts';
import { deliverableCheck } from './unused/deliverables.ts';
import { unusedColumnsOf, type UnusedColumn } from './unused/unused-columns.ts';
import { openTable, refuseMergedCells, withFile } from './with-table.ts';

/**
 * Streams the facts of a CSV, TSV, xlsx or FIXML file in batches. A bad file is read to its end, and then
 * refused with every bad line: the caller must discard what it was given.
 */
export async function* readTable(
  kind: TableKind,
  path: string,
  options: TableOptions = {},
): AsyncIterable<InputFact[]> {
  const { ignored = [] } = options;
  const layout = {
    ...LAYOUTS[kind],
    columns: LAYOUTS[kind].columns.filter(({ name }) => !ignored.includes(name)),
  };
  yield* withFile(path, options, async function* (source, findings) {
    if (kind === 'open-positions' && isFixml(source)) {
      const { fixmlPositions } = await import('../fixml/read-positions.ts');
      yield* fixmlPositions(source, options, findings);
      return;
    }
    const titled = await openTable(source, layout, options);
    const unused = await unusedColumnsOf(titled, path);
    refuseTradeList(titled, unused, path);
    refuseEarlierFigures(titled, path);
    const table = withSettlementPrice(withColumnsKnownByCells(titled, unused, path), unused, path);
    if (lacksSide(table)) refuseHiddenSide(table, unused, path);
    refuseOtherUnits(table, findings);
    warnOfUnusedColumns(table, ignored, findings);
    yield* factsIn(table, unused, kind, options, findings);
    refuseMergedCells(table, findings);
  });
}

async function* factsIn(
  table: Table,
  unused: readonly UnusedColumn[],
  kind: TableKind,
  options: TableOptions,
  findings: TableFindings,
): AsyncIterable<InputFact[]> {
  const cells = new CellReader(table, options, findings);
  const [readSymbol, assumeMultiplier] = [
    symbolReader(table, options, findings),
    multiplierDefault(options, findings),
  ];
  const known = new KnownPositions(table.header);
  const positions = new KeptPositions();
  const numberOf = numbering();
  const [checkRepeat, checkDamage] = [repeatCheck(positions.join), spreadsheetDamageCheck(findings)];
  const [checkUnused, checkTradeDate] = [unusedCellCheck(table, unused, options), tradeDateCheck(table)];
  const [checkExpiry, checkTotal] = [expiryCheck(options, findings), totalAccountCheck()];
  const checkDeliverable = deliverableCheck(unused, findings);

  for await (const rows of dataRows(table, findings)) {
    const facts: InputFact[] = [];
    let line = 0;
    for (const row of rows) {
      line = row.line;
      let like = known.rowLike(row);
      let fact: InputFact | undefined = like && known.factOf(row, like);
      let series = like?.series ?? 0;
      if (fact === undefined) {
        const draft = cells.read(row) ?? (await cells.readWithEvidence(row));
        if (readSymbol(draft)) {
          draft.values.venue ||= options.venue ?? OSI_VENUE;
          assumeMultiplier(draft, row.line);
        }
        completeRow(draft, row, table, options);
        fact = factOf(kind, draft, row, table.header, findings);
        if (fact === undefined) continue;
        series = 'series' in fact ? numberOf(seriesKey(fact.series)) : 0;
        like = fact.type === 'position' ? { fact, series, keptAs: undefined } : undefined;
        if (like) known.remember(row, like);
      }

      const total = checkTotal(fact, series);
      if (total !== undefined) {
        reportNonData(total, row.line, findings);
        continue;
      }
      const repeat = checkRepeat(fact, row.line, series);
      if (repeat !== undefined) findings.refuse(row.line, repeat);
      const doubt =
        checkUnused?.(row, fact) ??
        (repeat === undefined ? checkTradeDate?.(fact, row.line, series) : undefined);
      if (doubt !== undefined) findings.refuse(row.line, doubt);
      checkDamage(fact, row.line);
      checkExpiry(fact, row.line);
      checkDeliverable?.(row, fact);
      if (fact.type === 'position' && like) positions.keep(fact, row.line, like);
      else facts.push(fact);
    }
    if (line > 0) options.onLine?.(line);
    if (facts.length > 0 && !findings.refused) yield facts;
  }
  if (!findings.refused) yield* positions.batches(options.order ?? 'as-written');
}

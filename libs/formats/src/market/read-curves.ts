import { InputError, type WithUnusable } from '#errors';
import type { CurveFile, QuotedCurve } from '#market';
import type { ReadingOptions } from '../options.js';
import type { Reading } from '../reading.js';
import type { Source } from '../source.js';
import { calendarDate, isoDate } from '../table/dates.js';
import { textOf, type Row } from '../table/grid.js';
import { keyOf, type Column, type TableShape } from '../table/header.js';
import { findTable, openTableFile, type TableFile } from '../table/open.js';
import { CellReader } from '../table/cells.js';
import type { Table } from '../table/table.js';
import type { Trace } from '../trace.js';
import { checkNominal } from './curve-kind.js';
import { curvesOf, MOST_TERMS, termColumnOf } from './curve-table.js';
import { isDailyCurves, readDailyCurves } from './daily-curves.js';
import { hasSmithWilsonParameters, readSmithWilsonParameters } from './smith-wilson-parameters.js';

export interface CurveContent extends CurveFile, WithUnusable {
  /** Each curve is one day's, and is named by its date. The latest is first. */
  readonly daily?: true;
}

const EIOPA_SHEETS = [
  { sheet: 'rfrspotnova', suffix: '' },
  { sheet: 'rfrspotwithva', suffix: ' with VA' },
];
// In EIOPA's sheets, the cell above the terms is a link to the menu. Extracts of them head it "Country".
const EIOPA_TERM_KEYS = ['mainmenu', 'country'];
const EIOPA_PARAMETERS = ['couponfreq', 'llp', 'convergence', 'ufr', 'alpha', 'cra', 'va'];
// Such as EUR_31_12_2022_SWP_LLP_20_EXT_40_UFR_3.45.
const EIOPA_CODE = /^[A-Z]{2,3}_(\d\d?)_(\d\d?)_(\d{4})_/;

const eiopaTerms = (columns: readonly Column[]): Column | undefined =>
  columns
    .filter(({ key }) => key !== '')
    .slice(0, 1)
    .find(({ key }) => EIOPA_TERM_KEYS.includes(key));

const CURVE: TableShape = {
  expected: 'term (or months) and one or more columns of zero rates or discount factors',
  fields: ['term', 'months', 'zero_rate', 'par_rate', 'swap_rate', 'discount_factor'],
  accepts: () => true,
  unitsInHeader: /^(?:month|year)s?$/i,
  isHeader: (columns) =>
    isDailyCurves(columns) ||
    hasSmithWilsonParameters(columns) ||
    ((termColumnOf(columns) ?? eiopaTerms(columns)) !== undefined &&
      columns.filter(({ key }) => key !== '').length >= 2),
};

export async function readCurves(source: Source, options?: ReadingOptions): Promise<Reading<CurveContent>> {
  const file = await openTableFile(source, options);
  if (
    file.grids.some(({ sheet = '' }) => keyOf(sheet).startsWith('swqb')) &&
    !file.grids.some(({ sheet = '' }) => keyOf(sheet).startsWith('rfrspot'))
  ) {
    if (file.trace) file.trace.layout = "EIOPA's workbook of Smith-Wilson vectors";
    const cause =
      "this is EIOPA's workbook of Smith-Wilson vectors (Qb), which gives no curve without the UFR and alpha; " +
      'use the Term_Structures workbook of the same date, or give all three under smithWilson';
    throw new InputError({ file: file.name, cause });
  }
  const parts = EIOPA_SHEETS.flatMap(({ sheet, suffix }): { file: TableFile; suffix: string }[] => {
    const grids = file.grids.filter((grid) => keyOf(grid.sheet ?? '') === sheet);
    return grids.length > 0
      ? [{ file: { ...file, name: `${file.name}, sheet ${grids[0].sheet}`, grids }, suffix }]
      : [];
  });

  const curves: QuotedCurve[] = [];
  const unusable: NonNullable<WithUnusable['unusable']>[number][] = [];
  const warnings: string[] = [];
  const dates = new Set<string>();
  for (const { file: part, suffix } of parts.length > 0 ? parts : [{ file: spotSheetOf(file), suffix: '' }]) {
    const table = await findTable(part, CURVE);
    checkNominal(table);
    const published = await readPublished(table, file.trace);
    if (published) return { content: published, warnings: table.warnings.list() };
    if (file.trace && parts.length > 0) file.trace.layout = "EIOPA's term structures";
    const sheet = await readSheet(table, parts.length > 0, dates);
    for (const curve of sheet.curves) curves.push({ ...curve, name: curve.name + suffix });
    for (const curve of sheet.unusable) unusable.push({ ...curve, name: curve.name + suffix });
    warnings.push(...table.warnings.list());
  }
  if (dates.size > 1)
    throw new InputError({
      file: file.name,
      cause: `the curves are of different dates: ${[...dates].join(', ')}`,
    });
  const [date] = dates;
  return { content: { ...(date && { date }), curves, ...(unusable.length > 0 && { unusable }) }, warnings };
}

/** The Bank of England's workbooks have forward rates and the short end too. */
function spotSheetOf(file: TableFile): TableFile {
  const grids = file.grids.filter(({ sheet = '' }) => /^\d\. ?spot curve$/i.test(sheet.trim()));
  return grids.length === 1 ? { ...file, grids } : file;
}

/** The layouts that are not a column of rates by term. */
async function readPublished(table: Table, trace: Trace = {}): Promise<CurveContent | undefined> {
  if (isDailyCurves(table.columns)) return { daily: true, curves: await readDailyCurves(table, trace) };
  if (!hasSmithWilsonParameters(table.columns)) return undefined;
  trace.layout = "EIOPA's Smith-Wilson parameters";
  return { curves: await readSmithWilsonParameters(table) };
}

/** Adds to `dates` those that the sheet states. */
async function readSheet(
  table: Table,
  inEiopaWorkbook: boolean,
  dates: Set<string>,
): Promise<ReturnType<typeof curvesOf>> {
  const ownTerms = termColumnOf(table.columns);
  const terms = ownTerms ?? eiopaTerms(table.columns) ?? table.columns[0];
  table.readAs.set(terms, /month/.test(terms.key) ? 'months' : 'term');
  const columns = table.figureColumns([terms]);
  const cells = new CellReader(table, { numbers: [terms, ...columns] });
  let rows = await cells.rows(MOST_TERMS);
  if (terms.key === 'mainmenu') {
    const isParameter = (row: Row): boolean => EIOPA_PARAMETERS.includes(keyOf(cells.text(row, terms)));
    const codesOf = (row: Row): RegExpExecArray[] =>
      row.cells.map((cell) => EIOPA_CODE.exec(textOf(cell))).filter((code) => code !== null);
    for (const [, day, month, year] of rows.flatMap(codesOf)) {
      const date = calendarDate(+year, +month, +day);
      if (date) dates.add(isoDate(date));
    }
    rows = rows.filter((row) => !isParameter(row) && codesOf(row).length === 0);
  }
  if (!ownTerms && !inEiopaWorkbook) {
    table.warnings.add({
      cause: "the table is set out like EIOPA's, so its rates are taken as annually compounded",
    });
  }
  return curvesOf(cells, rows, terms, columns, ownTerms && !inEiopaWorkbook ? undefined : 'annual');
}

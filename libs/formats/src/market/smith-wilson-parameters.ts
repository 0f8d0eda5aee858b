import { InputError } from '#errors';
import { curveFrom, type CurveDefinition, type QuotedCurve } from '#market';
import { expm1 } from '#numerics';
import { CellReader } from '../table/cells.js';
import type { Row } from '../table/grid.js';
import { keyOf, type Column } from '../table/header.js';
import type { Table } from '../table/table.js';

const MOST_ROWS = 500;
const MOST_CURVES = 200;
const PUBLISHED_TERMS = Array.from({ length: 150 }, (_, i) => i + 1);
const MATURITIES = /[\s_-]*maturities$/i;

export type FittedCurve = QuotedCurve & { readonly definition: CurveDefinition };

const pairsOf = (columns: readonly Column[]): { name: string; dates: Column; values: Column }[] =>
  columns.flatMap((dates) => {
    const name = dates.name.replace(MATURITIES, '');
    const values = name !== dates.name && columns.find(({ key }) => key === `${keyOf(name)}values`);
    return values ? [{ name, dates, values }] : [];
  });

export const hasSmithWilsonParameters = (columns: readonly Column[]): boolean => pairsOf(columns).length > 0;

/** EIOPA's parameters for each curve, in a pair of columns: UFR and alpha, above the calibration vector by maturity. */
export async function readSmithWilsonParameters(table: Table): Promise<FittedCurve[]> {
  const labels = table.columns.find(({ key }) => !/(?:maturities|values)$/.test(key));
  const pairs = pairsOf(table.columns);
  if (pairs.length > MOST_CURVES) table.headerFault(`there may be ${MOST_CURVES} curves at most`);
  const cells = new CellReader(table, { numbers: pairs.flatMap(({ dates, values }) => [dates, values]) });
  const rows = await cells.rows(MOST_ROWS);
  const [ufrRow, alphaRow] = ['UFR', 'alpha'].map((name) => {
    const row = rows.find((candidate) => keyOf(cells.text(candidate, labels)) === keyOf(name));
    if (!row) table.headerFault(`a Smith-Wilson vector gives no curve without a row for ${name}`);
    return row as Row;
  });
  table.faults.throwIfAny();
  const numbered = rows.filter((row) => !/\p{L}/u.test(cells.text(row, labels)));

  const curves = pairs.flatMap(({ name, dates, values }): FittedCurve[] => {
    const points = numbered.filter((row) => cells.filled(row, dates) || cells.filled(row, values));
    if (points.length === 0) return (table.skip(values, 'it has no calibration vector'), []);
    const before = table.faults.count;
    const within = (
      row: Row,
      column: Column,
      least: number,
      most: number,
      what: string,
      value?: number,
    ): number => {
      if (cells.require(row, column) && value !== undefined && !(value > least && value <= most))
        cells.fault(row, column, `${cells.text(row, column)} is not ${what}`);
      return value ?? NaN;
    };
    const smithWilson = {
      ufr: within(ufrRow, values, 0.002, 0.2, 'a UFR in per cent', cells.rate(ufrRow, values, -2)),
      alpha: within(alphaRow, values, 0, 3, 'an alpha above 0 and up to 3', cells.number(alphaRow, values)),
      dates: points.map((row) => within(row, dates, 0, 200, 'a maturity in years', cells.number(row, dates))),
      vector: points.map((row) => (cells.require(row, values) ? (cells.number(row, values) ?? NaN) : NaN)),
    };
    if (table.faults.count > before) return [];
    try {
      const curve = curveFrom({ smithWilson });
      const rates = PUBLISHED_TERMS.map((term) => expm1(-curve.logDiscount(term) / term));
      return [{ name, terms: PUBLISHED_TERMS, rates, compounding: 'annual', definition: { smithWilson } }];
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return (table.headerFault(error.message, values), []);
    }
  });
  if (curves.length === 0 && table.faults.count === 0) table.headerFault('there is no calibration vector');
  table.faults.throwIfAny();
  return curves;
}

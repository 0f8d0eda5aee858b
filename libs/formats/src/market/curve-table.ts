import type { WithUnusable } from '#errors';
import type { QuotedCurve } from '#market';
import { log } from '#numerics';
import type { CellReader } from '../table/cells.js';
import type { Row } from '../table/grid.js';
import type { Column } from '../table/header.js';
import { quoted } from '../warnings.js';
import { kindInHeader, kindInTitle, OTHER_COMPOUNDING, type CurveKind } from './curve-kind.js';

type Compounding = QuotedCurve['compounding'];

export const MOST_TERMS = 80_000;
const LONGEST_YEARS = 200;

const TERM_HEADER =
  /^(?:(?:term|tenor|(?:timeto)?maturity|time|t)s?(?:in)?(years?|yrs?|y|months?|m)?|(years?|months?))$/;
const TENOR = /^(\d+(?:[.,]\d\d?)?)\s*(?:(d|days?)|(w|wks?|weeks?)|(m|mos?|months?)|y|yrs?|years?)$/i;

const termHeader = ({ key }: Column): RegExpExecArray | null => TERM_HEADER.exec(key.replace(/[()[\]]/g, ''));

export const termColumnOf = (columns: readonly Column[]): Column | undefined => columns.find(termHeader);

/** The unit that the terms' header gives them, or else the title; '' if neither does. */
const termUnit = ({ table }: CellReader, column: Column): string =>
  termHeader(column)?.slice(1).join('') ||
  (/(?:terms?|tenors?|maturit\w+)(?: are)?(?: in | \()(months|years)/i.exec(table.title)?.[1].toLowerCase() ??
    '');

function readTerm(cells: CellReader, row: Row, column: Column): number | undefined {
  if (!cells.require(row, column)) return undefined;
  const tenor = TENOR.exec(cells.text(row, column));
  let years: number | undefined;
  if (tenor) {
    const [count, [, , days, weeks, months]] = [Number(tenor[1].replace(',', '.')), tenor];
    years = days ? count / 365 : weeks ? (7 * count) / 365 : months ? count / 12 : count;
  } else {
    const unit = termUnit(cells, column);
    years = cells.number(row, column);
    if (years !== undefined && unit.startsWith('m')) years /= 12;
  }
  if (years === undefined || (years >= 0 && years <= LONGEST_YEARS)) return years;
  return cells.fault(
    row,
    column,
    `${years} is not a term from 0 to ${LONGEST_YEARS} years; if these are months, head the column "months"`,
  );
}

interface Point {
  readonly row: Row;
  readonly term: number;
}

/** A rate that no per-cent sign has shown to be in the right unit. */
interface BareRate {
  readonly row: Row;
  readonly column: Column;
  readonly rate: number;
}

/** Each of `columns` as a curve. `compounding` is given where a publisher's layout settles it. */
export function curvesOf(
  cells: CellReader,
  rows: readonly Row[],
  termColumn: Column,
  columns: readonly Column[],
  compounding: Compounding,
): { curves: QuotedCurve[] } & Required<WithUnusable> {
  const { table } = cells;
  const points = rows
    .map((row) => ({ row, term: readTerm(cells, row, termColumn) }))
    .filter((point): point is Point => point.term !== undefined)
    .sort((a, b) => a.term - b.term);
  points.forEach(({ row, term }, i) => {
    if (points[i - 1]?.term === term)
      cells.fault(row, termColumn, `the term is repeated from row ${points[i - 1].row.number}`);
  });
  table.faults.throwIfAny();

  const unitStated = termUnit(cells, termColumn);
  if (!unitStated && points.length >= 3 && points.every(({ term }) => term % 3 === 0)) {
    const cause = 'the terms are read as years; if they are months, head the column "months"';
    table.warnings.add({ column: termColumn.header, cause });
  }

  const titled = compounding ? {} : kindInTitle(table);
  const kindOf = ({ name, header, stated }: Column): CurveKind => {
    const [own, written] = [kindInHeader(name), kindInHeader(stated ? header : '')];
    const holds = own.holds ?? written.holds;
    // What a title says of one kind of rate does not hold for a column of another.
    const rest = !holds || !titled.holds || holds === titled.holds ? titled : {};
    const said = own.compounding ?? written.compounding;
    return {
      holds: holds ?? rest.holds,
      byTitle: !holds,
      compounding: said ?? rest.compounding ?? compounding,
      frequency: own.frequency ?? written.frequency ?? (said ? undefined : rest.frequency),
    };
  };
  const filledIn = (column: Column): Point[] => points.filter(({ row }) => cells.filled(row, column));
  const usable = columns.filter((column) => {
    const skip = (cause: string): void => table.skip(column, cause);
    if (kindOf(column).holds === 'forward') skip('it holds forward rates');
    else if (termHeader(column)) skip(`the terms are taken from ${quoted(termColumn.header)}`);
    else if (!filledIn(column).some(({ term }) => term > 0)) skip('it has no figure for a term above zero');
    else return true;
    return false;
  });
  if (usable.length === 0)
    table.headerFault(
      'there is no column of zero, par or swap rates, or discount factors; forward rates are not read',
    );

  // The columns are evidence of each other's unit, unless the user has said which of them are rates.
  const chosen = usable.some(({ stated }) => stated);
  const bare: BareRate[] = [];
  const { read: curves, unusable } = cells.eachApart(usable, (column) => {
    const blank = points.find(({ row, term }) => term > 0 && !cells.filled(row, column));
    if (blank) cells.warn(blank.row, column, 'terms with an empty cell are left out of this curve');
    const kind = kindOf(column);
    if (kind.holds === 'discount') return fromDiscountFactors(cells, filledIn(column), column);
    const apart: BareRate[] = [];
    const curve = fromRates(cells, filledIn(column), column, kind, chosen && !column.stated ? apart : bare);
    checkUnits(cells, apart);
    return curve;
  });
  checkUnits(
    cells,
    bare.filter(({ column }) => table.readAs.get(column)),
  );
  table.faults.throwIfAny();
  return { curves, unusable };
}

function fromRates(
  cells: CellReader,
  points: readonly Point[],
  column: Column,
  { holds, byTitle, compounding, frequency }: CurveKind,
  bare: BareRate[],
): QuotedCurve {
  const dated = points.filter(({ term }) => term > 0);
  const rates = dated.map(({ row }) => {
    const rate = cells.rate(row, column) ?? NaN;
    const isBare = !cells.hasUnit(row, column) && !Number.isNaN(rate);
    if (isBare) bare.push({ row, column, rate });
    // No unit makes a rate of these, so the column holds something else.
    if (isBare && Math.abs(rate) > 500)
      cells.fault(
        row,
        column,
        `${rate} is not a possible rate; if it is in basis points, say so in the header`,
      );
    else if (isBare) return rate;
    else if (rate <= -1 || rate > 5) cells.fault(row, column, `${rate * 100}% a year is not a possible rate`);
    return rate;
  });
  if ((column.percent || cells.table.says.rateUnit === -2) && rates.every((rate) => Math.abs(rate) < 0.001)) {
    cells.warn(
      dated[0].row,
      column,
      'the file says per cent, and every rate is then below 0.1%; are they decimals already?',
    );
  }
  const type = holds === 'swap' || holds === 'par' ? holds : undefined;
  if (frequency !== undefined && !(type && frequency))
    cells.fault(cells.table.header, column, OTHER_COMPOUNDING);
  return {
    name: column.name,
    terms: dated.map(({ term }) => term),
    rates,
    ...(type
      ? { type, ...(byTitle && { typeByTitle: true }), ...(frequency && { paymentsPerYear: frequency }) }
      : compounding && { compounding }),
  };
}

function fromDiscountFactors(cells: CellReader, points: readonly Point[], column: Column): QuotedCurve {
  const [terms, rates]: number[][] = [[], []];
  for (const { row, term } of points) {
    const factor = cells.ratio(row, column);
    if (factor === undefined) continue;
    const rate = term === 0 ? 0 : -log(factor) / term + 0;
    if (term === 0 ? factor !== 1 : !(rate > -0.1 && rate < 2 && factor < 10)) {
      cells.fault(row, column, `${factor} is not a possible discount factor for ${term} years`);
    } else if (term > 0) {
      terms.push(term);
      rates.push(rate);
    }
  }
  return { name: column.name, terms, rates, compounding: 'continuous' };
}

/**
 * Per-cent figures with no sign. One country may well have rates of 40%, but not most of a file's; and no market has
 * had rates near −10%, which is how −0.3% would read.
 */
function checkUnits(cells: CellReader, bare: readonly BareRate[]): void {
  const mostlyHigh = bare.filter(({ rate }) => rate > 0.25).length > bare.length / 2;
  const named = new Set<Column>();
  for (const { row, column, rate } of bare) {
    if (rate >= 1 || rate <= -0.1 || (mostlyHigh && rate > 0.25)) {
      const fix =
        'write rates as decimals, or put % in the cells or the header (or head the column "discount factor")';
      if (!named.has(column))
        cells.fault(row, column, `${rate} would be ${+(rate * 100).toPrecision(12)}% a year; ${fix}`);
      named.add(column);
    } else if (rate > 0.2 || rate < -0.03) {
      cells.warn(row, column, 'the rate is outside −3% to 20% a year; rates are decimals, so 0.3 means 30%');
    }
  }
}

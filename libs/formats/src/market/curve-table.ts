import type { QuotedCurve } from '#market';
import { log } from '#numerics';
import type { CellReader } from '../table/cells.js';
import type { Row } from '../table/grid.js';
import type { Column } from '../table/header.js';
import { quoted } from '../warnings.js';

type Compounding = QuotedCurve['compounding'];

export const MOST_TERMS = 80_000;
const LONGEST_YEARS = 200;

const TERM_HEADER =
  /^(?:(?:term|tenor|(?:timeto)?maturity|time|t)s?(?:in)?(years?|yrs?|y|months?|m)?|(years?|months?))$/;
const TENOR = /^(\d+(?:[.,]\d\d?)?)\s*(?:(d|days?)|(w|wks?|weeks?)|(m|mos?|months?)|y|yrs?|years?)$/i;
const DISCOUNT_HEADER = /discount[\s_-]*factor|^discounts?$|(?:^|[^a-z])df(?:$|[^a-z])/i;
const FORWARD_HEADER = /forward|(?:^|[^a-z])fwd(?:$|[^a-z])/i;
const PAR_HEADER = /(?:^|[^a-z])par(?:$|[^a-z])/i;
const ZERO_HEADER = /zero|spot/i;

const termHeader = ({ key }: Column): RegExpExecArray | null => TERM_HEADER.exec(key.replace(/[()[\]]/g, ''));

export const termColumnOf = (columns: readonly Column[]): Column | undefined => columns.find(termHeader);

function readTerm(cells: CellReader, row: Row, column: Column): number | undefined {
  if (!cells.require(row, column)) return undefined;
  const tenor = TENOR.exec(cells.text(row, column));
  let years: number | undefined;
  if (tenor) {
    const [count, [, , days, weeks, months]] = [Number(tenor[1].replace(',', '.')), tenor];
    years = days ? count / 365 : weeks ? (7 * count) / 365 : months ? count / 12 : count;
  } else {
    const unit = termHeader(column)?.slice(1).join('') ?? '';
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

function statedCompounding(cells: CellReader, column: Column): Compounding {
  const words = column.name.toLowerCase().replace(/[^a-z]+/g, ' ');
  if (/semi ?annual|quarterly|monthly|\b(?:nacs|nacq|nacm|simple)\b/.test(words)) {
    cells.table.headerFault(
      'only annually and continuously compounded rates are read; convert these, or give discount factors',
      column,
    );
  }
  if (/continuous|\bnacc\b/.test(words)) return 'continuous';
  // "Annual rate" may only mean a rate a year, however it is compounded.
  const annual = /annual(?:ly)? ?(?:compound|effective)|(?:compounded|effective) ?annual|\bnaca\b/.test(
    words,
  );
  return annual || /\(annual\)/i.test(column.name) ? 'annual' : undefined;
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

/** Each column other than the terms, as a curve. */
export function curvesOf(
  cells: CellReader,
  rows: readonly Row[],
  termColumn: Column,
  compounding: Compounding,
): QuotedCurve[] {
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

  const unitStated = termHeader(termColumn)?.slice(1).join('');
  if (!unitStated && points.length >= 3 && points.every(({ term }) => term % 3 === 0)) {
    const cause = 'the terms are read as years; if they are months, head the column "months"';
    table.warnings.add({ column: termColumn.header, cause });
  }

  const bare: BareRate[] = [];
  const curves: QuotedCurve[] = [];
  for (const column of table.figureColumns([termColumn])) {
    const filled = points.filter(({ row }) => cells.filled(row, column));
    const skip = (cause: string): void => table.skip(column, cause);
    if (FORWARD_HEADER.test(column.name)) skip('it holds forward rates');
    else if (termHeader(column)) skip(`the terms are taken from ${quoted(termColumn.header)}`);
    else if (!filled.some(({ term }) => term > 0)) skip('it has no figure for a term above zero');
    else {
      const blank = points.find(({ row, term }) => term > 0 && !cells.filled(row, column));
      if (blank) cells.warn(blank.row, column, 'terms with an empty cell are left out of this curve');
      const curve = DISCOUNT_HEADER.test(column.name)
        ? fromDiscountFactors(cells, filled, column)
        : fromRates(cells, filled, column, compounding, bare);
      curves.push(curve);
    }
  }
  if (curves.length === 0)
    table.headerFault(
      'there is no column of zero, par or swap rates, or discount factors; forward rates are not read',
    );
  checkUnits(cells, bare);
  table.faults.throwIfAny();
  return curves;
}

function fromRates(
  cells: CellReader,
  points: readonly Point[],
  column: Column,
  usual: Compounding,
  bare: BareRate[],
): QuotedCurve {
  const dated = points.filter(({ term }) => term > 0);
  const rates = dated.map(({ row }) => {
    const rate = cells.rate(row, column) ?? NaN;
    if (!cells.isPercent(row, column) && !Number.isNaN(rate)) bare.push({ row, column, rate });
    else if (rate <= -1 || rate > 5) cells.fault(row, column, `${rate * 100}% a year is not a possible rate`);
    return rate;
  });
  if (column.percent && rates.every((rate) => Math.abs(rate) < 0.001)) {
    cells.warn(
      dated[0].row,
      column,
      'the header says per cent, and every rate is then below 0.1%; are they decimals already?',
    );
  }
  const type = ZERO_HEADER.test(column.name)
    ? undefined
    : /swap/i.test(column.name)
      ? 'swap'
      : PAR_HEADER.test(column.name)
        ? 'par'
        : undefined;
  const compounding = type ? undefined : (statedCompounding(cells, column) ?? usual);
  return {
    name: column.name,
    terms: dated.map(({ term }) => term),
    rates,
    ...(type && { type }),
    ...(compounding && { compounding }),
  };
}

function fromDiscountFactors(cells: CellReader, points: readonly Point[], column: Column): QuotedCurve {
  const [terms, rates]: number[][] = [[], []];
  for (const { row, term } of points) {
    const factor = cells.rate(row, column);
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

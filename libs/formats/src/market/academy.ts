import { InputError } from '#errors';
import { textOf, type Grid, type Row } from '../table/grid.js';
import { numberReadings } from '../table/numbers.js';
import type { TableFile } from '../table/open.js';

const YIELD_TENORS = 10;
const LEAST_MONTHS = 12;

/** What a file of the American Academy of Actuaries' generator holds. */
export interface AcademySummary {
  readonly holds: 'wealth factors' | 'yields';
  readonly scenarios: number;
  readonly months: number;
  /** By month: the mean over the scenarios, or the ten-year yield of a file that holds one scenario's curves. */
  readonly means: number[];
}

/** A refusal that still says what the file holds. */
export class RealWorldScenarios extends InputError {
  constructor(
    file: string,
    readonly summary: AcademySummary,
  ) {
    const { holds, scenarios, months } = summary;
    super({
      file,
      cause:
        `this is set out like the Academy generator's ${holds} (${scenarios} scenario${scenarios > 1 ? 's' : ''} of ${months} months), ` +
        'which are real-world and have no deflators, so they give no market-consistent value; ' +
        'give risk-neutral scenarios with the columns scenario, month and deflator',
    });
  }
}

function figuresOf({ cells }: Row, delimiter?: string): number[] {
  return cells.slice(0, cells.findLastIndex((cell) => cell !== '') + 1).map((cell) => {
    if (typeof cell === 'object') return cell.value;
    const { point, comma } = numberReadings(textOf(cell));
    // Factors and yields have no thousands.
    return (delimiter !== ',' && cell.includes(',') ? comma : point) ?? NaN;
  });
}

async function summaryOf(grid: Grid): Promise<AcademySummary | undefined> {
  const first = (await grid.head()).at(0);
  const start = first ? figuresOf(first, grid.delimiter) : [];
  const isYields = start.every((value) => Math.abs(value) < 0.5);
  const byMonth = isYields && start.length === YIELD_TENORS;
  if (!byMonth && !(start.length > LEAST_MONTHS && (isYields || start[0] === 1))) return undefined;

  const sums = byMonth ? [] : start.map(() => 0);
  let count = 0;
  for await (const rows of grid.batches()) {
    for (const row of rows) {
      const figures = figuresOf(row, grid.delimiter);
      if (figures.length !== start.length || figures.some(Number.isNaN)) return undefined;
      count++;
      // The tenors are 3 and 6 months and 1, 2, 3, 5, 7, 10, 20 and 30 years.
      if (byMonth) sums.push(figures[7]);
      else figures.forEach((value, month) => (sums[month] += value));
    }
  }
  const scenarios = byMonth ? 1 : count;
  if (sums.length <= LEAST_MONTHS) return undefined;
  return {
    holds: isYields ? 'yields' : 'wealth factors',
    scenarios,
    months: sums.length - 1,
    means: sums.map((sum) => sum / scenarios),
  };
}

/** The generator writes no header: a scenario on each row, or one scenario's yield curve for a month on each row. */
export async function refuseAcademyFile(file: TableFile): Promise<void> {
  for (const grid of file.grids) {
    const summary = await summaryOf(grid);
    if (!summary) continue;
    if (file.trace) file.trace.layout = "the Academy generator's output";
    throw new RealWorldScenarios(file.name, summary);
  }
}

// From every year end's capital and accounts to the result.
import { formatCount } from '../common/wording.js';
import { sum } from '../shocks/figures.js';
import { accountsTo, type YearAccounts } from './accounts.js';
import { placeOf, TIERS, yearsAfter, yearsOf, type PlanYear, type RolledBasis } from './basis.js';
import {
  PROFIT_PARTS,
  type ProjectedPath,
  type ProjectedYear,
  type ProjectionFigures,
  type Solvency,
} from './figures.js';

/** Of the balance sheet's size. Rounding leaves far less. */
const TOLERANCE = 1e-9;

/**
 * Profit comes from what was measured as the year passed. Own funds come from the closing capital run, which values the
 * rolled rows, the restated positions and the cash account. Neither is derived from the other.
 */
function profitOf({ earned, unitFunds }: YearAccounts, plan: PlanYear, opening: Solvency, closing: Solvency) {
  const [before, after] = [opening.balanceSheet, closing.balanceSheet];
  const parts = {
    ...earned,
    changeInUnitFunds: sum(Object.values(unitFunds)),
    changeInBestEstimate: before.bestEstimate - after.bestEstimate,
    changeInRiskMargin: before.riskMargin - after.riskMargin,
    changeInRecoverables: after.recoverables - before.recoverables,
    deferredTax: before.deferredTax - after.deferredTax,
  };
  const total = sum(PROFIT_PARTS.map((part) => parts[part]));
  const [capitalRaised, { dividends }] = [sum(TIERS.map((tier) => plan.raised[tier])), plan];
  const unexplained = after.ownFunds - (before.ownFunds + total + capitalRaised - dividends);
  const size = Math.max(...[before, after].flatMap((sheet) => Object.values(sheet).map(Math.abs)));
  return {
    profit: { ...parts, total },
    unitFunds,
    reconciliation: {
      ...{
        opening: before.ownFunds,
        profit: total,
        capitalRaised,
        dividends,
        closing: after.ownFunds,
        unexplained,
      },
      passed: Math.abs(unexplained) <= TOLERANCE * size,
    },
  };
}

function pathOf(basis: RolledBasis, path: number): ProjectedPath {
  const { name, years: plans } = basis.paths[path];
  const accounts = accountsTo(basis, { path, year: yearsOf(basis) });
  const solvency = (year: number): Solvency => basis.assessed[placeOf(basis, { path, year })];
  const years = [0, ...plans.map((_, i) => i + 1)].map((year): ProjectedYear => ({
    year,
    date: yearsAfter(basis.today.valuationDate, year),
    ...solvency(year),
    ...(year > 0 && profitOf(accounts[year - 1], plans[year - 1], solvency(year - 1), solvency(year))),
  }));
  const first = (isBelow: (year: ProjectedYear) => boolean): number | null =>
    years.find(isBelow)?.year ?? null;
  const covers = years.flatMap(({ year, scrRatio }) => (scrRatio === null ? [] : { year, scrRatio }));
  return {
    name,
    years,
    firstYearBelow: {
      level: first(({ eligibleForScr, capital }) => eligibleForScr < basis.coverLevel * capital.scr),
      scr: first(({ eligibleForScr, capital }) => eligibleForScr < capital.scr),
      mcr: first(({ eligibleForMcr, capital }) => eligibleForMcr < capital.mcr),
    },
    lowestCover: covers.toSorted((a, b) => a.scrRatio - b.scrRatio).at(0) ?? null,
  };
}

export function conclude(basis: RolledBasis): { figures: ProjectionFigures; warnings: string[] } {
  const { entity, regime } = basis.today;
  const paths = basis.paths.map((_, path) => pathOf(basis, path));
  const failures = paths.flatMap(({ name, years }) =>
    years.flatMap(({ year, reconciliation }) =>
      reconciliation?.passed === false
        ? `Profit does not reconcile own funds in year ${year} of the path ${name}: ${reconciliation.unexplained.toPrecision(4)} is unexplained.`
        : [],
    ),
  );
  const overdrawn = paths.flatMap(({ name, years }) => {
    const first = years.find(
      ({ balanceSheet }) => balanceSheet.otherNetAssets < Math.min(0, years[0].balanceSheet.otherNetAssets),
    );
    return first
      ? `On the path ${name} the other net assets fall below zero in year ${first.year}. The shortfall is borrowed at the rate that they earn.`
      : [];
  });
  const merges = Math.max(...basis.rolled.map((years) => sum(years.map((year) => year.merges))));
  const merged = `To keep within plan.cohorts, rows that made the same elections in different years were averaged, up to ${formatCount(merges)} times on a path. Raise it to keep them apart.`;
  return {
    figures: {
      entity: entity.name ?? null,
      currency: entity.currency ?? regime.currency,
      regime: regime.title,
      coverLevel: basis.coverLevel,
      paths,
      reconciled: failures.length === 0,
      assumed: [...basis.assumed],
    },
    warnings: [...failures, ...overdrawn, ...(merges > 0 ? [merged] : []), ...basis.warnings],
  };
}

import { keysSpelledAs, spelledAs } from '#errors';
import { resolveBook, type CalibratedBook } from '../book/resolve.js';
import { cellsOf } from '../cash-flows/statement.js';
import type { Findings } from '../common/findings.js';
import type { InputCatalogue } from '../common/inputs.js';
import { noIndex } from '../common/names.js';
import { formatCount } from '../common/wording.js';
import { modelAt } from '../market/use-fit.js';
import { MOST_GROUP_SCENARIOS } from '../portfolio/groups.js';
import { mostScenarios } from '../scenarios/basis.js';
import { checkDynamics, correlatedWith } from '../scenarios/resolve.js';
import type { BookSpec } from '../schemas/book-spec.js';
import { RISK_LEVELS } from '../schemas/fields.js';
import { checkShardCount } from '../tiles/plan.js';
import { projectionYears, type ValuationBasis } from './basis.js';
import { checkControls } from './controls.js';
import { greekNames } from './greeks.js';
import type { ReportsSpec } from './schema.js';

const KEY_TENORS = [1, 2, 3, 5, 7, 10, 20, 30];
const PERCENTILES = [0.05, 0.25, 0.5, 0.75, 0.95];
/** A percentile needs every scenario's cash flow in every year at once. */
const MOST_SCENARIO_YEARS = 4_000_000;
/** The statement is stored with the result's figures. */
const MOST_STATEMENT_CELLS = 500_000;

/** The book, with what a valuation reports besides its totals. Throws if `findings` then holds a fault. */
export async function resolveValuation(
  spec: BookSpec & ReportsSpec,
  catalogue: InputCatalogue,
  findings: Findings,
): Promise<ValuationBasis> {
  const book = await resolveBook(spec, catalogue, findings);
  const { faults } = findings;
  const { greeks, cashFlows } = spec;
  const {
    tenors = KEY_TENORS,
    gamma = true,
    balanceSheet,
    underStresses,
  } = typeof greeks === 'object' ? greeks : {};
  const { percentiles = PERCENTILES, by: statement } = typeof cashFlows === 'object' ? cashFlows : {};
  const basis: ValuationBasis = {
    ...book,
    ...(greeks && { greeks: { tenors, gamma } }),
    ...(cashFlows && { cashFlows: { percentiles } }),
    ...((balanceSheet || underStresses) && {
      balanceSheetGreeks: underStresses ? 'under-stresses' : 'today',
    }),
    ...(statement && { statement }),
    ...(spec.leakage && { leakageRows: spec.leakage.rows }),
    ...(spec.controls && { controls: await checkControls(spec.controls, book, catalogue, findings) }),
    riskLevels: spec.risk?.levels ?? RISK_LEVELS,
    ...(spec.models?.length && { models: resolveModels(spec.models, book, findings) }),
    ...('expectedReturns' in book.scenarios && { realWorld: true }),
  };
  const scenarios = mostScenarios(book.scenarios);
  const mostForCashFlows = Math.floor(MOST_SCENARIO_YEARS / projectionYears(book));
  if (cashFlows && scenarios > mostForCashFlows)
    faults.add({
      path: 'cashFlows',
      cause: `takes up to ${formatCount(mostForCashFlows)} scenarios for a book of this term`,
    });
  if (statement && cellsOf(book, statement) > MOST_STATEMENT_CELLS)
    faults.add({
      path: 'cashFlows.by',
      cause: `gives ${formatCount(cellsOf(book, statement))} groups × lines × periods, but the most is ${formatCount(MOST_STATEMENT_CELLS)}; take longer periods or fewer groups`,
    });
  const series = greekNames(basis).length * (1 + (book.grouping?.groups.length ?? 0));
  if (series * scenarios > 3 * MOST_GROUP_SCENARIOS)
    faults.add({
      path: 'greeks',
      cause: `Greeks × groups × scenarios may be up to ${formatCount(3 * MOST_GROUP_SCENARIOS)}`,
    });
  faults.throwIfAny();
  checkShardCount(basis);
  return basis;
}

function resolveModels(
  models: NonNullable<ReportsSpec['models']>,
  book: CalibratedBook,
  findings: Findings,
): ValuationBasis['models'] {
  const { scenarios, calibrations } = book;
  const { faults } = findings;
  if ('reading' in scenarios) {
    faults.add({ path: 'models', cause: 'cannot be given with a scenario file' });
    return undefined;
  }
  const names = book.market.indices.map(({ name }) => name);
  return models.map(({ name, indices: written = {}, rates = scenarios.rates }, i) => {
    const indices = keysSpelledAs(names, written);
    if (models.findIndex((other) => other.name === name) < i)
      faults.add({ path: `models[${i}].name`, cause: `"${name}" appears twice` });
    for (const index of Object.keys(indices))
      if (!names.includes(index)) faults.add({ path: `models[${i}].indices`, cause: noIndex(index, names) });
    const dynamics = {
      models: names.map((index, place) =>
        Object.hasOwn(indices, index)
          ? modelAt(
              indices[index].model,
              `models[${i}].indices.${Object.keys(written).find((key) => spelledAs(names, key) === index)}.model`,
              calibrations,
            )
          : scenarios.models[place],
      ),
      rates:
        rates === 'deterministic'
          ? undefined
          : correlatedWith(names, modelAt(rates, `models[${i}].rates`, calibrations)),
    };
    checkDynamics({ ...book, scenarios: { ...scenarios, ...dynamics } }, findings, `models[${i}]`);
    return { name, dynamics };
  });
}

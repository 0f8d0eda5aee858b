import { findName } from '#errors';
import {
  frequenciesOf,
  instrumentsOf,
  ownGrowth,
  stepsPerYear,
  Timeline,
  worldPaths,
  type StudyBasis,
} from '#hedging';
import { esscherRate, isMarketModel, riskNeutralLaw, type ModelParameters } from '#market';
import { resolveBook } from '../book/resolve.js';
import type { Findings } from '../common/findings.js';
import type { InputCatalogue } from '../common/inputs.js';
import { noIndex } from '../common/names.js';
import { formatCount } from '../common/wording.js';
import { marketOf } from '../market/basis.js';
import { isStandard, productsOf } from '../products/basis.js';
import type { SimulatedBasis } from '../scenarios/basis.js';
import { RISK_LEVELS } from '../schemas/fields.js';
import { resolveBacktest } from './backtest.js';
import type { HedgingBasis } from './basis.js';
import { checkPolicies } from './check-policies.js';
import { checkSize } from './plan.js';
import type { HedgingSpec } from './schema.js';

const MOST_STEPS_A_YEAR = 10_000;
/** Percentiles need every loss at once. */
const MOST_LOSSES = 8_000_000;

export async function resolve(
  spec: HedgingSpec,
  catalogue: InputCatalogue,
  findings: Findings,
): Promise<HedgingBasis> {
  const { faults } = findings;
  checkSpec(spec, findings);
  faults.throwIfAny();
  const book = await resolveBook(spec, catalogue, findings);
  for (const [i, product] of productsOf(book).entries())
    if (!isStandard(product) || product.boundary)
      faults.add({
        path: `products[${i}]`,
        cause: `a hedging study takes only the shipped product standard, with no tables or boundary, and not ${product.name} of ${product.source.file}`,
      });
  if (book.assumptions.overheads)
    faults.add({ path: 'assumptions.overheads', cause: 'a hedging study does not model them' });
  const scenarios = book.scenarios as SimulatedBasis;
  const { index: indexName, ledger, backtest: _backtest, ...settings } = spec.hedging;
  const months = book.portfolio.longestTermMonths;

  const names = book.market.indices.map(({ name }) => name);
  const index = findName(names, indexName ?? names[0]);
  const model = scenarios.models[index];
  if (indexName && index < 0) faults.add({ path: 'hedging.index', cause: noIndex(indexName, names) });
  else if (!isMarketModel(model))
    faults.add({
      path: 'hedging.index',
      cause: `"${names[index]}" follows the rates, and has no risk to hedge`,
    });
  if (ledger && ledger > scenarios.count)
    faults.add({ path: 'hedging.ledger', cause: `there are only ${formatCount(scenarios.count)} paths` });
  if ((settings.world.crash?.month ?? 0) > months)
    faults.add({
      path: 'hedging.world.crash.month',
      cause: `is after the last policy matures, in month ${months}`,
    });
  if (scenarios.count * settings.strategies.length > MOST_LOSSES)
    faults.add({
      path: 'scenarios.count',
      cause: `paths × strategies may be up to ${formatCount(MOST_LOSSES)}`,
    });
  faults.throwIfAny();

  const { curve } = marketOf(book.market);
  const rate = esscherRate(curve);
  const study: StudyBasis = {
    settings,
    pricingModel: pricingModelFor(model as ModelParameters, spec, rate, months / 12, findings),
    worldModel: settings.world.model ?? (model as ModelParameters),
    expectedReturn: scenarios.expectedReturns?.[index] ?? undefined,
    seed: scenarios.seed,
    antithetic: scenarios.sampling === 'antithetic',
  };
  const expectedReturn =
    ownGrowth(study.worldModel, rate, study.expectedReturn) === undefined
      ? ownGrowth(model as ModelParameters, rate)
      : study.expectedReturn;
  if (ownGrowth(study.worldModel, rate, expectedReturn) === undefined)
    findings.warnings.push(
      `The index "${names[index]}" has no expectedReturn, so it earns the curve's rates.`,
    );
  settings.strategies.forEach((strategy, i) => {
    const own = 'model' in strategy && strategy.model;
    const path = `hedging.strategies[${i}].model`;
    if (own && findings.check(() => riskNeutralLaw(own, { rate }).levy ?? null, { path }) === null)
      faults.add({ path, cause: `needs independent, identical returns, which this ${own.type} model lacks` });
  });
  const world = { ...settings.world, ...study, model: study.worldModel, logImplied: 0 };
  findings.check(() => worldPaths(world, new Timeline(1, [], curve))(0), { path: 'hedging.world.model' });

  const basis: HedgingBasis = {
    portfolio: book.portfolio,
    market: book.market,
    assumptions: book.assumptions,
    study: { ...study, expectedReturn },
    index,
    paths: scenarios.count,
    pathsPerShard: spec.shards?.scenarios,
    riskLevels: spec.risk?.levels ?? RISK_LEVELS,
    ledger,
    backtest: await resolveBacktest(spec, months, catalogue, findings),
    size: await checkPolicies(spec, book, index, catalogue, findings),
  };
  checkSize(basis, faults);
  return basis;
}

function checkSpec({ scenarios, market, hedging }: HedgingSpec, { faults }: Findings): void {
  const refuse = (path: string, cause: string): void => faults.add({ path, cause });
  if ('file' in scenarios) refuse('scenarios.file', 'a hedging study simulates its own real-world paths');
  else if (scenarios.sampling === 'sobol')
    refuse('scenarios.sampling', 'must be "independent" or "antithetic" in a hedging study');
  else if (scenarios.targetStandardError)
    refuse('scenarios.targetStandardError', 'a hedging study takes a count of paths');
  if (market.volatilityAdjustment !== undefined)
    refuse('market.volatilityAdjustment', 'a hedge is priced on the basic curve');
  if (market.rates) refuse('market.rates', 'a hedging study takes its rates from the curve');
  const steps = stepsPerYear(frequenciesOf(hedging.strategies));
  if (steps > MOST_STEPS_A_YEAR)
    refuse(
      'hedging.strategies',
      `their dates and the months need ${formatCount(steps)} equal steps a year, but the most is ${formatCount(MOST_STEPS_A_YEAR)}; choose frequencies that share more factors, such as 12, 48 and 240`,
    );
  hedging.strategies.forEach((strategy, i) => {
    const minimises = strategy.type === 'local-risk-minimisation';
    if (!minimises && strategy.type !== 'delta-gamma') return;
    const interval = 1 / strategy.rebalancesPerYear;
    const path = `hedging.strategies[${i}].${minimises ? 'instruments' : 'option'}`;
    for (const { years = interval } of minimises ? instrumentsOf(strategy).options : [strategy.option]) {
      if (years < 0.99 * interval)
        refuse(path, `an option of ${years} years expires before the next rebalancing`);
      else if (minimises && hedging.world.impliedVolatility && years > interval)
        refuse(
          path,
          'where implied volatility moves, the options must expire at the next rebalancing; leave out their years',
        );
    }
  });
}

/** A hedger sees only the index, so its model may have no other state. */
function pricingModelFor(
  model: ModelParameters,
  { hedging }: HedgingSpec,
  rate: number,
  years: number,
  { warnings }: Findings,
): ModelParameters {
  const law = riskNeutralLaw(model, { rate });
  if (law.levy) return model;
  const sigma = Math.sqrt(law.cumulants(years)[1] / years);
  if (hedging.strategies.some(({ type }) => type !== 'none'))
    warnings.push(
      `This ${model.type} model has no independent, identical returns, so options are priced by Black-Scholes at its volatility of ${sigma.toFixed(4)}, and so are the hedges that name no model of their own.`,
    );
  return { type: 'black-scholes', sigma };
}

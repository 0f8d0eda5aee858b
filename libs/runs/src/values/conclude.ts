import { estimateMean } from '#numerics';
import { guaranteeValueOf, totalByScenario } from '#policy';
import { productOf, type Flow } from '#product';
import { greekMethodOf, type GreekMethod } from '#projection';
import type { CalibratedBook } from '../book/resolve.js';
import type { CashFlowStatement } from '../cash-flows/statement.js';
import { mapValues } from '../common/records.js';
import { writeScenarios, type ResultSink } from '../common/rows.js';
import { thinTailWarnings } from '../common/tails.js';
import { formatCount } from '../common/wording.js';
import type { Evidence, ScenarioTests } from '../evidence/evidence.js';
import type { UsedFit } from '../market/use-fit.js';
import { flowNamesOf, productsOf } from '../products/basis.js';
import { nextSampling } from '../scenarios/sampling.js';
import type { ValuationBasis } from './basis.js';
import type { ControlTotal } from './controls.js';
import { assertFinite, namedFlowsOf, type NamedFlows, type Totals, type Values } from './figures.js';
import { greekNames, greeksOf, type Greeks } from './greeks.js';
import type { JoinedValues } from './join.js';
import {
  cashFlowsByYear,
  changesFrom,
  convergenceOf,
  curveReport,
  modelValue,
  riskOf,
  valueSeries,
  type CurveReport,
  type Risk,
  type YearOfCashFlows,
} from './summaries.js';

/** As many as the default 1,000 scenarios put beyond the highest default level, 99.5%. */
const FEWEST_IN_TAIL = 5;

export type ValuationFigures = {
  totals: Totals;
  standardErrors: Values;
  /** Neither is in a result of engine 2. */
  flows?: NamedFlows;
  /** Each once, with its named steps and, in a run with Greeks, how they were found. */
  products?: { name: string; shipped: boolean; flows: readonly Flow[]; greeks?: GreekMethod }[];
  /** What the flows beyond the contract boundaries would add. They are in no other figure. */
  beyondBoundary?: Values & { standardError: number };
  scenarios: number;
  sampling: { method: string; draws: number };
  method: 'simd-kernel';
  curve: CurveReport;
  /** Of claims less rider fees, discounted. */
  risk: Risk;
  evidence: ScenarioTests & { convergence: ReturnType<typeof convergenceOf> };
  /** The fits that the market's models came from. */
  calibrations?: readonly UsedFit[];
  greeks?: Greeks;
  cashFlows?: YearOfCashFlows[];
  cashFlowStatement?: CashFlowStatement;
  /** Those that were given, each of which the book met. */
  controls?: readonly ControlTotal[];
  realWorld?: { risk: Risk; cashFlows?: YearOfCashFlows[] };
  models?: ({ name: string } & ReturnType<typeof modelValue>)[];
  groups?: { labels: Record<string, string>; totals: Totals; greeks?: Greeks }[];
};

function productsIn(basis: ValuationBasis): ValuationFigures['products'] {
  const distinct = new Map(
    productsOf(basis).map((entry) => [`${entry.shipped} ${entry.source.text}`, entry]),
  );
  return [...distinct.values()].map(({ name, shipped, source }) => {
    const product = productOf(source);
    return { name, shipped, flows: product.flows, ...(basis.greeks && { greeks: greekMethodOf(product) }) };
  });
}

/** The valuation's figures, or the basis with more scenarios if its standard error misses the target. */
export async function concludeValuation<Basis extends ValuationBasis>(
  basis: Basis,
  {
    values: { book, groups, series, scenarioNames },
    evidence,
    statement,
  }: { values: JoinedValues; evidence: Evidence; statement?: CashFlowStatement },
  sink: ResultSink,
): Promise<{ figures: ValuationFigures; warnings: string[] } | { next: Basis }> {
  const { scenarios, grouping, cashFlows, riskLevels } = basis;
  const { count, drawSize } = scenarios;
  const values = valueSeries(series.base.flows, book.accountValue);
  const standardErrors = mapValues(values, (column) => estimateMean(column, drawSize).standardError);
  const totals = book.totals(standardErrors.guaranteeValue);
  assertFinite(totals, 'the book');
  assertFinite(standardErrors, "the book's standard errors");
  const target = 'reading' in scenarios ? undefined : scenarios.target;
  const more = 'reading' in scenarios ? undefined : nextSampling(scenarios, totals.standardError);
  if (more) return { next: { ...basis, scenarios: more } };

  const models = (basis.models ?? []).map(({ name }, i) => ({
    name,
    values: valueSeries(series.models[i].flows, book.accountValue),
  }));
  const realWorldLoss = series.realWorld && totalByScenario(series.realWorld.flows, guaranteeValueOf);
  const columns: Record<string, Float64Array> = { ...values };
  for (const model of models) columns[`guaranteeValue.${model.name}`] = model.values.guaranteeValue;
  if (realWorldLoss) columns.realWorldLoss = realWorldLoss;
  await writeScenarios(sink, Object.entries(columns), scenarioNames);

  const figures: ValuationFigures = {
    totals,
    standardErrors,
    flows: namedFlowsOf(flowNamesOf(basis), series.namedFlows, drawSize),
    products: productsIn(basis),
    scenarios: count,
    sampling: { method: 'reading' in scenarios ? 'file' : scenarios.sampling, draws: count / drawSize },
    method: 'simd-kernel',
    curve: curveReport(basis.market.curve),
    risk: riskOf(values.guaranteeValue, riskLevels, drawSize),
    evidence: { ...evidence.tests, convergence: convergenceOf(values.guaranteeValue, drawSize) },
  };
  const greekList = greekNames(basis);
  const greeksIn = (own: Pick<typeof series, 'greeks'>) =>
    basis.greeks && { greeks: greeksOf(greekList, own.greeks, drawSize) };
  const yearsIn = (pass: typeof series.realWorld) =>
    cashFlows && pass?.years && { cashFlows: cashFlowsByYear(pass.years, cashFlows.percentiles, drawSize) };
  const { calibrations } = basis as CalibratedBook;
  Object.assign(figures, calibrations && { calibrations }, greeksIn(series), yearsIn(series.base));
  if (statement) figures.cashFlowStatement = statement;
  if (basis.controls) figures.controls = basis.controls;
  if (series.unbounded) {
    const changes = changesFrom(values, valueSeries(series.unbounded.flows, book.accountValue), drawSize);
    figures.beyondBoundary = {
      ...mapValues(changes, ({ mean }) => mean),
      standardError: changes.bestEstimate.standardError,
    };
  }
  if (realWorldLoss)
    figures.realWorld = { risk: riskOf(realWorldLoss, riskLevels, drawSize), ...yearsIn(series.realWorld) };
  if (models.length > 0)
    figures.models = models.map((model) => ({
      name: model.name,
      ...modelValue(model.values, values, totals, drawSize),
    }));
  if (grouping)
    figures.groups = series.groups.map((group, g) => ({
      labels: Object.fromEntries(grouping.columns.map(({ name }, i) => [name, grouping.groups[g][i]])),
      totals: groups[g].totals(estimateMean(group.guaranteeValue, drawSize).standardError),
      ...greeksIn(group),
    }));
  const warnings = [...evidence.warnings];
  // A loss that is the same in every scenario has no tail.
  if (values.guaranteeValue.some((loss) => loss !== values.guaranteeValue[0]))
    warnings.push(...thinTailWarnings(riskLevels, count, FEWEST_IN_TAIL, 'scenarios'));
  if (target && totals.standardError > target.standardError)
    warnings.push(
      `The standard error is ${totals.standardError.toPrecision(3)} after ${formatCount(count)} scenarios, the most allowed, so the target of ${target.standardError} is not met.`,
    );
  return { figures, warnings };
}

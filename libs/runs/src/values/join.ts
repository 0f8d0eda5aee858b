import { estimateMean, standardErrorFromSums } from '#numerics';
import { CASH_FLOWS } from '#projection';
import type { CalibratedBook } from '../book/resolve.js';
import { writeInBatches, type ResultRow, type ResultSink } from '../common/rows.js';
import { formatCount } from '../common/wording.js';
import { EvidenceJoin } from '../evidence/evidence.js';
import { nextSampling } from '../scenarios/sampling.js';
import { PolicyBands, ScenarioSeries } from '../tiles/join.js';
import { furtherPasses, type ValuationBasis } from './basis.js';
import { decodePartial, projectionYears, YEARLY_FIGURES, type ValuationPartial } from './compute.js';
import {
  assertFinite,
  cashFlowsAt,
  POLICY_COLUMNS,
  Tally,
  valuesOf,
  type ValuationFigures,
} from './figures.js';
import { greekColumns, greekNames, greeksOf } from './greeks.js';
import type { ValuationTask } from './plan.js';
import {
  cashFlowsByYear,
  convergenceOf,
  curveReport,
  modelValue,
  riskOf,
  standardErrorsOf,
  valueSeries,
} from './summaries.js';

type Partials = AsyncIterable<{ task: ValuationTask; partial: Uint8Array }>;

/** Writes the policies' rows as their bands end, and gathers the rest by scenario. */
async function join(basis: ValuationBasis, partials: Partials, sink: ResultSink) {
  const [book, groups] = [new Tally(), (basis.grouping?.groups ?? []).map(() => new Tally())];
  const [bands, byScenario, byGroup] = [new PolicyBands(basis), new ScenarioSeries(), new ScenarioSeries()];
  const evidence = new EvidenceJoin(basis);
  const columns = [...POLICY_COLUMNS, ...greekColumns(greekNames(basis))];
  const names: string[] = [];
  for await (const { task, partial: bytes } of partials) {
    if ('evidence' in task) {
      evidence.add(task, bytes);
      continue;
    }
    const partial = decodePartial(bytes);
    const sums = bands.add(task, partial.arrays.byPolicy);
    byScenario.add(task, partial.arrays.byScenario);
    byGroup.add(task, partial.arrays.byGroup);
    for (const name of partial.header.names ?? []) names.push(name);
    if (sums) await writeInBatches(sink, 'policies', columns, policyRows(basis, partial, sums, book, groups));
  }
  bands.finish();
  const { count } = basis.scenarios;
  return {
    book,
    groups,
    names,
    evidence,
    series: byScenario.finish(count),
    groupSeries: byGroup.finish(count),
  };
}

export async function combine(
  basis: ValuationBasis,
  partials: Partials,
  sink: ResultSink,
): Promise<{ figures: ValuationFigures; warnings: string[] } | { next: ValuationBasis }> {
  const { book, groups, names, evidence, series, groupSeries } = await join(basis, partials, sink);
  const { scenarios, grouping, cashFlows, models = [] } = basis;
  const { count, drawSize } = scenarios;
  const estimate = (values: Float64Array) => estimateMean(values, drawSize);

  // In the order in which `compute` lays them out.
  const greeks = greekNames(basis);
  const takeValues = () => valueSeries(series.splice(0, CASH_FLOWS.length), book.accountValue);
  const takeYears = () =>
    cashFlows &&
    cashFlowsByYear(
      series.splice(0, YEARLY_FIGURES.length * projectionYears(basis)),
      cashFlows.percentiles,
      drawSize,
    );
  const values = takeValues();
  const greekSeries = series.splice(0, greeks.length);
  const further = furtherPasses(basis).map(takeValues);

  const standardErrors = standardErrorsOf(values, drawSize);
  const totals = book.totals(standardErrors.guaranteeValue);
  assertFinite(totals, 'the book');
  assertFinite(standardErrors, "the book's standard errors");
  const target = 'reading' in scenarios ? undefined : scenarios.target;
  const more = 'reading' in scenarios ? undefined : nextSampling(scenarios, totals.standardError);
  if (more) return { next: { ...basis, scenarios: more } };

  const realWorld = basis.realWorld ? further.at(-1) : undefined;
  const columns: [string, Float64Array][] = Object.entries(values);
  models.forEach(({ name }, i) => columns.push([`guaranteeValue.${name}`, further[i].guaranteeValue]));
  if (realWorld) columns.push(['realWorldLoss', realWorld.guaranteeValue]);
  await writeInBatches(
    sink,
    'scenarios',
    columns.map(([name]) => name),
    scenarioRows(count, names, columns),
  );

  const { tests, warnings } = evidence.finish();
  const figures: ValuationFigures = {
    totals,
    standardErrors,
    scenarios: count,
    sampling: { method: 'reading' in scenarios ? 'file' : scenarios.sampling, draws: count / drawSize },
    method: 'simd-kernel',
    curve: curveReport(basis.market.curve),
    risk: riskOf(values.guaranteeValue, basis.riskLevels, drawSize),
    evidence: { ...tests, convergence: convergenceOf(values.guaranteeValue, drawSize) },
  };
  const { calibrations } = basis as CalibratedBook;
  if (calibrations) figures.calibrations = calibrations;
  if (basis.greeks) figures.greeks = greeksOf(greeks, greekSeries.map(estimate));
  if (cashFlows) figures.cashFlows = takeYears();
  if (realWorld)
    figures.realWorld = {
      risk: riskOf(realWorld.guaranteeValue, basis.riskLevels, drawSize),
      ...(cashFlows && { cashFlows: takeYears() }),
    };
  if (models.length > 0)
    figures.models = models.map(({ name }, i) => ({
      name,
      ...modelValue(further[i], values, totals, drawSize),
    }));
  if (grouping)
    figures.groups = groups.map((tally, g) => ({
      labels: Object.fromEntries(grouping.columns.map(({ name }, i) => [name, grouping.groups[g][i]])),
      totals: tally.totals(estimate(groupSeries[g]).standardError),
      ...(basis.greeks && {
        greeks: greeksOf(
          greeks,
          greeks.map((_, k) => estimate(groupSeries[(k + 1) * groups.length + g])),
        ),
      }),
    }));
  if (target && totals.standardError > target.standardError)
    warnings.push(
      `The standard error is ${totals.standardError.toPrecision(3)} after ${formatCount(count)} scenarios, the most allowed, so the target of ${target.standardError} is not met.`,
    );
  return { figures, warnings };
}

/** Gives a band's rows, and adds each to the book and to its group. */
function* policyRows(
  { scenarios: { count: scenarios, drawSize } }: ValuationBasis,
  { header: { ids }, arrays }: ValuationPartial,
  sums: Float64Array,
  book: Tally,
  groups: readonly Tally[],
): Generator<ResultRow> {
  const error = (sum: number, squares: number): number =>
    standardErrorFromSums(sum, squares, scenarios / drawSize) / drawSize;
  for (const [i, id] of ids.entries()) {
    const accountValue = arrays.accountValue[i];
    const values = valuesOf(cashFlowsAt(sums, ids.length, i, scenarios), accountValue);
    const squares = CASH_FLOWS.length * ids.length + i;
    const policy = {
      count: arrays.count[i],
      accountValue,
      ...values,
      standardError: error(values.guaranteeValue * scenarios, sums[squares]),
    };
    assertFinite(policy, `policy ${id}`);
    book.add(policy);
    if (groups.length > 0) groups[arrays.group[i]].add(policy);
    const figures = POLICY_COLUMNS.map((column) => policy[column]);
    for (let at = squares + ids.length; at < sums.length; at += 2 * ids.length)
      figures.push(sums[at] / scenarios, error(sums[at], sums[at + ids.length]));
    yield { id, figures };
  }
}

function* scenarioRows(
  count: number,
  names: readonly string[],
  columns: readonly [string, Float64Array][],
): Generator<ResultRow> {
  for (let s = 0; s < count; s++)
    yield { id: names[s] ?? String(s + 1), figures: columns.map(([, values]) => values[s]) };
}

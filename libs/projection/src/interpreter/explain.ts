import type { ScenarioSet } from '#market';
import { CASH_FLOWS, type CashFlow, type Policy } from '#policy';
import { type MonthType, type Node, type Shape } from '#product';
import { bind, type Binding, type Cohort } from '../binding.js';
import { cohortsOf } from '../cohorts.js';
import { checkHorizon } from '../horizon.js';
import type { ProjectionBasis } from '../tile.js';
import { Path } from './path.js';
import { standardColumns, type StandardColumns } from './standard-columns.js';
import { Walk } from './walk.js';

/**
 * One month of one policy in one scenario. Numbers of policies and cash flows are for all that the row stands for, and
 * are not discounted. The account and the named values are for one policy, at the month's end; with elections,
 * they are means over those in force.
 */
export interface ExplainedMonth extends Record<CashFlow, number>, StandardColumns {
  month: number;
  /** Years. */
  age: number;
  deflator: number;
  /** In the last month, those that reach maturity. */
  inForce: number;
  accountValue: number;
  /** Each state, and each value that this month set. A condition is 1 or 0. */
  values: Record<string, number>;
  /** The whole amount of each named step. */
  flows: Record<string, number>;
  /** The number that leave by each exit. */
  leavers: Record<string, number>;
}

export interface Explanation {
  product: string;
  months: ExplainedMonth[];
  /** Present values, in the very bits that the kernel gives. */
  totals: Record<CashFlow, number>;
  flows: Record<string, number>;
  /** Where its product has elections: the month of each that a cohort makes, its share, and its totals if it were the whole. */
  cohorts?: { choices: Record<string, number>; weight: number; totals: Record<CashFlow, number> }[];
}

const byName = <Name extends string>(
  names: Iterable<Name>,
  value: (name: Name) => number,
): Record<Name, number> =>
  Object.fromEntries([...names].map((name) => [name, value(name)])) as Record<Name, number>;

function explainMonth(
  { policy, shape }: Binding,
  path: Path,
  walk: Walk,
  month: Shape['months'][MonthType],
): ExplainedMonth {
  const { flows } = shape.product;
  const { payments, leavers, happenings } = month;
  const sum = (nodes: readonly Node[]): number =>
    policy.count * nodes.reduce((total, node) => total + walk.valueOf(node), 0);
  const paid = (belongs: (payment: (typeof payments)[number]) => boolean): number =>
    sum(payments.filter(belongs).map(({ amount }) => amount));

  const values = new Map([...shape.state].map(([name, node]) => [name, walk.valueOf(node)]));
  for (const each of happenings) {
    if ('value' in each && walk.valueOf(each.path)) values.set(each.name, walk.valueOf(each.value));
  }
  for (const { name } of flows) values.delete(name);
  const exits = flows.filter(({ verb }) => verb === 'exit').map(({ name }) => name);
  const row = {
    month: path.month,
    age: (policy.ageMonths + path.month) / 12,
    deflator: path.deflator,
    inForce: sum([month.inForce]),
    accountValue: walk.valueOf(month.account),
    ...byName(CASH_FLOWS, (name) => paid(({ total }) => total === name)),
    values: Object.fromEntries(values),
    flows: byName(shape.flows.keys(), (name) => paid(({ inFlow, step }) => inFlow && step.name === name)),
    leavers: byName(exits, (exit) =>
      sum(leavers.filter(({ name }) => name === exit).map(({ share }) => share)),
    ),
  };
  return {
    ...row,
    ...standardColumns(row, (name) => paid(({ total, step }) => total === 'claims' && step.name === name)),
  };
}

function explainCohort(binding: Binding, path: Path, scenario: number, cohort: Cohort): Explanation {
  const { shape, policy } = binding;
  const walk = new Walk(binding, path, scenario, cohort);
  const months: ExplainedMonth[] = [];
  while (path.month < policy.termMonths)
    walk.advance((month) => months.push(explainMonth(binding, path, walk, month)));
  walk.close();
  return {
    product: shape.product.name,
    months,
    totals: byName(CASH_FLOWS, (name) => walk.valueOf(shape.totals[name])),
    flows: Object.fromEntries([...shape.flows].map(([name, node]) => [name, walk.valueOf(node)])),
  };
}

/** Σ weight × figure for each name, over the parts that have it. A `mean` is divided by their weights. */
function blend<Name extends string>(
  parts: readonly Record<Name, number>[],
  weights: readonly number[],
  mean = false,
): Record<Name, number> {
  return byName(new Set(parts.flatMap((part) => Object.keys(part) as Name[])), (name) => {
    let [sum, whole] = [0, 0];
    parts.forEach((part, i) => {
      if (Object.hasOwn(part, name) && weights[i] > 0)
        [sum, whole] = [sum + weights[i] * part[name], whole + weights[i]];
    });
    return mean && whole > 0 ? sum / whole : sum;
  });
}

function blendMonth(rows: readonly ExplainedMonth[], weights: readonly number[]): ExplainedMonth {
  const inForce = rows.map((row, i) => weights[i] * row.inForce);
  const holders = inForce.some((count) => count > 0) ? inForce : weights;
  const { month, age, deflator } = rows[0];
  const blended = {
    month,
    age,
    deflator,
    ...blend(
      rows.map((row) => byName(['inForce', ...CASH_FLOWS] as const, (name) => row[name])),
      weights,
    ),
    ...blend(
      rows.map(({ accountValue }) => ({ accountValue })),
      holders,
      true,
    ),
    values: blend(
      rows.map(({ values }) => values),
      holders,
      true,
    ),
    flows: blend(
      rows.map(({ flows }) => flows),
      weights,
    ),
    leavers: blend(
      rows.map(({ leavers }) => leavers),
      weights,
    ),
  };
  const claimsOf = (_flow: string, column: keyof StandardColumns): number =>
    rows.reduce((sum, row, i) => sum + weights[i] * row[column], 0);
  return { ...blended, ...standardColumns(blended, claimsOf) };
}

/** One policy month by month in one scenario of the set, counted from 0. A fault names `firstScenario` + that. */
export function explainPolicy(
  policy: Policy,
  basis: ProjectionBasis,
  scenarios: ScenarioSet,
  scenario: number,
  firstScenario = 0,
): Explanation {
  checkHorizon(scenarios, scenario + 1, policy.termMonths);
  const binding = bind(policy, basis);
  const cohorts = cohortsOf(binding).filter(({ weight }) => weight > 0);
  const parts = cohorts.map((cohort) =>
    explainCohort(
      binding,
      new Path(binding, scenarios, scenario, policy.termMonths),
      firstScenario + scenario,
      cohort,
    ),
  );
  if (binding.shape.product.elections.size === 0) return parts[0];
  const weights = cohorts.map(({ weight }) => weight);
  return {
    product: parts[0].product,
    months: parts[0].months.map((_, i) =>
      blendMonth(
        parts.map(({ months }) => months[i]),
        weights,
      ),
    ),
    totals: blend(
      parts.map(({ totals }) => totals),
      weights,
    ),
    flows: blend(
      parts.map(({ flows }) => flows),
      weights,
    ),
    cohorts: cohorts.map(({ choices, weight }, i) => ({
      choices: Object.fromEntries(choices),
      weight,
      totals: parts[i].totals,
    })),
  };
}

// The capital run of a later year end: its basis, and the specification that gives the same on the exported book.
import { Rules } from '#capital';
import { InputError } from '#errors';
import { overheadsOf } from '../assumptions/overheads.js';
import { rollAssumptions } from '../assumptions/roll.js';
import type { CapitalBasis } from '../capital/basis.js';
import { classify } from '../capital/resolve-holdings.js';
import type { CapitalSpec } from '../capital/schema.js';
import { Findings } from '../common/findings.js';
import type { BookAssumptionsSpec } from '../schemas/assumptions-spec.js';
import { sum } from '../shocks/figures.js';
import { accountsTo } from './accounts.js';
import { yearsAfter, type PlanBasis, type RolledBasis, type YearEnd } from './basis.js';
import { ROLLED_BOOK } from './rolled-book.js';
import type { ProjectionSpec } from './schema.js';
import { YearMarket } from './year-market.js';

/** Each tile rolls its policies again, so a tile takes many scenarios. */
const SCENARIOS_A_TILE = 1024;

/** At the prices of a later year end, for the years that are left. */
function laterOverheads({ today, overheads }: PlanBasis, year: number): BookAssumptionsSpec['overheads'] {
  const given = today.assumptions.overheads;
  const years = overheads?.years && overheads.years - year;
  if (!given || (years !== undefined && years <= 0)) return undefined;
  const rates = [given.inflation].flat();
  const inYear = (i: number): number => rates[Math.min(i, rates.length - 1)];
  const amount = Array.from({ length: year }, (_, i) => inYear(i)).reduce(
    (grown, rate) => grown * (1 + rate),
    given.amount,
  );
  return { amount, inflation: rates.length > year ? rates.slice(year) : inYear(year), years };
}

const isChanged = ({ regimeChange }: PlanBasis, year: number): boolean =>
  year >= (regimeChange?.year ?? Infinity);

export function laterBasis(basis: RolledBasis, at: YearEnd): CapitalBasis {
  const { today, regimeChange } = basis;
  const { rowsByTerm, countsByTerm, held } = basis.rolled[at.path][at.year - 1];
  const policies = sum(rowsByTerm);
  if (policies === 0)
    throw new InputError({
      path: 'plan.years',
      cause: `no policy is left at the end of year ${at.year} on the path "${basis.paths[at.path].name}"`,
    });
  const { entity, positions, reinsurance } = accountsTo(basis, at)[at.year - 1];
  const [market, findings] = [new YearMarket(basis, at), new Findings()];
  const policyMonths = sum(rowsByTerm.map((rows, term) => rows * term));
  const { cohortMonths, policyMonths: todaysMonths } = today.portfolio;
  const overheads = { mortality: 'none', overheads: laterOverheads(basis, at.year) };
  const later: CapitalBasis = {
    ...today,
    valuationDate: yearsAfter(today.valuationDate, at.year),
    portfolio: {
      reading: ROLLED_BOOK,
      policies,
      policyMonths,
      ...(cohortMonths && { cohortMonths: Math.ceil((policyMonths * cohortMonths) / todaysMonths) }),
      longestTermMonths: rowsByTerm.length - 1,
    },
    market: market.closing,
    scenarios: market.scenariosAt(12),
    assumptions: {
      ...rollAssumptions(today.assumptions, 12 * at.year),
      overheads: overheadsOf(overheads, Float64Array.from(countsByTerm), findings).overheads,
    },
    exposures: today.exposures.map((index, i) => ({ ...index, held: held[i] })),
    hedges: positions.filter((position) => position !== undefined),
    reinsurance: reinsurance.length > 0 ? reinsurance : undefined,
    regime: regimeChange && isChanged(basis, at.year) ? regimeChange.regime : today.regime,
    entity,
    controls: undefined,
    realWorld: undefined,
    shards: { scenarios: Math.min(today.scenarios.count, SCENARIOS_A_TILE), ...today.shards },
  };
  // Premiums and sales may reach an index that holds no money today.
  const rules = new Rules(later.regime);
  const exposures = classify(later, rules, entity.currency ?? later.regime.currency, [], findings);
  for (const fault of rules.missing) findings.faults.add(fault);
  findings.faults.throwIfAny();
  return { ...later, exposures };
}

/** The projection's own files keep their names in it. */
export function laterSpec(
  spec: ProjectionSpec,
  basis: RolledBasis,
  at: YearEnd,
  portfolio: string,
): CapitalSpec {
  const { plan, controls: _controls, ...given } = spec;
  const { valuationDate, entity, hedges, reinsurance, regime } = laterBasis(basis, at);
  const year = new YearMarket(basis, at);
  const { models, rates } = year.scenariosAt(12);
  const names = basis.today.market.indices.map(({ name }) => name);
  const inflated = <Set extends Pick<BookAssumptionsSpec, 'expenses'>>(set: Set): Set =>
    set.expenses
      ? { ...set, expenses: { ...set.expenses, monthsSoFar: (set.expenses.monthsSoFar ?? 0) + 12 * at.year } }
      : set;
  const listed = (asAsset: boolean) =>
    hedges
      .filter(({ isAsset = false }) => isAsset === asAsset)
      .map(({ isAsset: _isAsset, ...position }) => position);
  const change = isChanged(basis, at.year) ? plan.regimeChange : undefined;
  const later = {
    ...given,
    kind: 'capital',
    valuationDate,
    portfolio,
    market: {
      ...spec.market,
      volatilityAdjustment: undefined,
      ...year.plan.quoted,
      rates: rates && { ...rates, correlation: spec.market.rates?.correlation },
      indices: Object.fromEntries(
        basis.today.market.indices.map(({ name, ...index }, i) => [name, { ...index, model: models[i] }]),
      ),
      indexOrder: names,
    },
    assumptions: {
      ...inflated(spec.assumptions),
      overheads: laterOverheads(basis, at.year),
      overrides: spec.assumptions.overrides?.map(inflated),
    },
    hedges: listed(false),
    assets: listed(true),
    reinsurance,
    regime: regime.name,
    ...(change && { parameterFile: change.parameterFile, parameters: change.parameters ?? spec.parameters }),
    entity,
  };
  return JSON.parse(JSON.stringify(later)) as CapitalSpec;
}

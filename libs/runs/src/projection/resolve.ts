import { regimeNamed } from '#capital';
import { InputError } from '#errors';
import type { Policy } from '#policy';
import type { CapitalBasis } from '../capital/basis.js';
import { resolveCapital } from '../capital/resolve.js';
import type { Findings } from '../common/findings.js';
import type { InputCatalogue } from '../common/inputs.js';
import { policiesOf } from '../portfolio/basis.js';
import { meetsAll } from '../portfolio/conditions.js';
import { labelOf } from '../portfolio/groups.js';
import { planAssumptions, planWarnings } from './assumed.js';
import { yearsAfter, type PlanBasis, type PlanPath } from './basis.js';
import { LATER_PARAMETERS, moved, NEW_BUSINESS } from './references.js';
import { resolvePath } from './resolve-paths.js';
import type { ProjectionSpec } from './schema.js';

/** All that a basis decides by a policy's columns. */
const treatmentOf = (
  { assumptions, groupBusiness = [], productColumn }: CapitalBasis,
  policy: Policy,
): string =>
  JSON.stringify([
    [...(assumptions.overrides ?? []).map(({ where }) => where), ...groupBusiness].map((where) =>
      meetsAll(where, policy),
    ),
    productColumn && labelOf(productColumn, policy),
  ]);

/** It is checked as a book of its own, and must then mean the same beside the book in force. */
async function resolveNewBusiness(
  spec: ProjectionSpec,
  today: CapitalBasis,
  catalogue: InputCatalogue,
  findings: Findings,
): Promise<PlanBasis['newBusiness']> {
  if (!spec.plan.newBusiness) {
    if (spec.plan.sales !== undefined)
      findings.faults.add({ path: 'plan.sales', cause: 'needs plan.newBusiness' });
    return undefined;
  }
  const { portfolio, acquisitionExpense = 0 } = spec.plan.newBusiness;
  const sold = await moved(
    NEW_BUSINESS,
    catalogue,
    findings,
    (...inner) => resolveCapital({ ...spec, portfolio, controls: undefined }, ...inner),
    { keeps: (warning) => !/^(No policy meets|The overheads end)/.test(warning) },
  );
  if (!sold) return undefined;
  let [unlike, seasoned] = [0, 0];
  for await (const policies of policiesOf(sold.portfolio, catalogue))
    for (const policy of policies) {
      unlike += Number(treatmentOf(sold, policy) !== treatmentOf(today, policy));
      seasoned += Number(policy.durationMonths > 0);
    }
  if (unlike > 0)
    findings.faults.add({
      path: 'plan.newBusiness.portfolio',
      cause:
        'must write the columns and values that overrides, group business and product types go by as the portfolio does',
    });
  if (seasoned > 0)
    findings.warnings.push(
      `The new business has rows with a duration, which join as policies already in force: ${seasoned} of them.`,
    );
  return { portfolio: sold.portfolio, acquisitionExpense };
}

/** Today's book is rehearsed under the later regime, so that a figure that it lacks is asked for before the run starts. */
async function resolveRegimeChange(
  spec: ProjectionSpec,
  catalogue: InputCatalogue,
  findings: Findings,
): Promise<PlanBasis['regimeChange']> {
  const { regimeChange: change, years } = spec.plan;
  if (!change) return undefined;
  const [before, after] = [spec.regime, change.regime].map(regimeNamed);
  const { from = after.appliesFrom, parameterFile, parameters = spec.parameters } = change;
  const refuse = (cause: string): undefined => void findings.faults.add({ path: 'plan.regimeChange', cause });
  if (before.family !== after.family || before.currency !== after.currency)
    return refuse(`${after.name} is not a later form of ${before.name}`);
  if (from <= spec.valuationDate)
    return refuse(`${after.name} applies from ${from}, which is not after the valuation date`);
  const year = Array.from({ length: years }, (_, i) => i + 1).find(
    (each) => yearsAfter(spec.valuationDate, each) >= from,
  );
  if (!year) return refuse(`${after.name} applies from ${from}, which is after the plan's last year`);
  const market = { ...spec.market, volatilityAdjustment: change.volatilityAdjustment };
  const later = await moved(
    LATER_PARAMETERS,
    catalogue,
    findings,
    (...inner) =>
      resolveCapital({ ...spec, market, regime: change.regime, parameterFile, parameters }, ...inner),
    { place: 'plan.regimeChange', keeps: (warning) => !warning.startsWith('The regime ') },
  );
  return later && { regime: later.regime, year };
}

export async function resolvePlan(
  spec: ProjectionSpec,
  catalogue: InputCatalogue,
  findings: Findings,
): Promise<PlanBasis> {
  if ('file' in spec.scenarios)
    throw new InputError({
      path: 'scenarios',
      cause: "cannot come from a file, which has none for the later years' markets; give each index a model",
    });
  const { plan } = spec;
  // A projection reports no tail of the guarantees' cost.
  const today = {
    ...(await resolveCapital(spec, catalogue, findings)),
    riskLevels: [],
  } as PlanBasis['today'];
  const newBusiness = await resolveNewBusiness(spec, today, catalogue, findings);
  const regimeChange = await resolveRegimeChange(spec, catalogue, findings);
  findings.faults.throwIfAny();
  const paths: PlanPath[] = [];
  for (const place of plan.paths.keys())
    paths.push(await resolvePath({ spec, today, regimeChange, catalogue }, place, findings));
  const sold = newBusiness?.portfolio.longestTermMonths ?? 0;
  for (const { name, years } of paths) {
    let end = today.portfolio.longestTermMonths;
    const empty = years.findIndex(
      ({ sales }, i) => (end = Math.max(end, sales > 0 ? 12 * i + sold : 0)) <= 12 * (i + 1),
    );
    if (empty >= 0)
      findings.faults.add({
        path: 'plan.years',
        cause: `no policy is left at the end of year ${empty + 1} on the path "${name}"`,
      });
  }
  const basis: PlanBasis = {
    today,
    paths,
    coverLevel: plan.coverLevel,
    cohorts: plan.cohorts,
    debtCoupon: plan.debtCoupon ?? 0,
    overheads: spec.assumptions.overheads,
    newBusiness,
    regimeChange,
    assumed: [],
    assessed: [],
    warnings: [],
  };
  findings.warnings.push(...planWarnings(spec, basis));
  return { ...basis, assumed: [...today.assumed, ...planAssumptions(spec, basis)] };
}

import { findName } from '#errors';
import { labelOfRisk, regimeNamed, Rules, withOverrides, type Entity, type Regime } from '#capital';
import { portfolioReference } from '../book/references.js';
import type { PortfolioContent } from '../codec/policy-chunk.js';
import type { Findings } from '../common/findings.js';
import type { InputCatalogue, Reading } from '../common/inputs.js';
import { listOf } from '../common/wording.js';
import { findColumn } from '../portfolio/groups.js';
import type { StressBasis } from '../shocks/basis.js';
import { refuseRateShocks } from '../shocks/cases.js';
import { checkAt, resolveAssets, resolveStresses, tryCase } from '../shocks/resolve.js';
import { assess } from './assess.js';
import { isExposed, shocksOf, type CapitalBasis } from './basis.js';
import type { CapitalSpec } from './schema.js';

const PRODUCT_COLUMNS = ['product', 'productType', 'product_type'];

type Spec = Omit<CapitalSpec, 'kind'>;

/** Gives each index what the regime needs to know of it, or asks for it. */
function classify(
  basis: StressBasis,
  rules: Rules,
  currency: string,
  assumed: string[],
  { faults }: Findings,
) {
  const { equityTypes: types, usualEquityType, equityTypeRequired } = rules.structure;
  const choices = listOf(
    types.map((type) => `"${type}"`),
    'or',
  );
  const untyped: string[] = [];
  const exposures = basis.exposures.map((given) => {
    const index = { ...given, currency: given.currency === currency ? undefined : given.currency };
    const path = `exposures.${index.name}`;
    if (index.equityType && !types.includes(index.equityType))
      faults.add({ path: `${path}.equityType`, cause: `must be ${choices} under ${rules.regime.name}` });
    if (!isExposed(basis, index)) return index;
    if (index.class === 'bond' && index.duration === undefined)
      rules.require(`${path}.duration`, 'the interest and spread shocks move a bond index by its duration');
    if (index.class === 'bond' && index.creditQuality === undefined)
      rules.require(`${path}.creditQuality`, 'give a step from 0 to 6, "unrated" or "government"');
    if (index.class !== 'equity' || index.equityType) return index;
    if (equityTypeRequired) rules.require(`${path}.equityType`, `give ${choices}`);
    else untyped.push(index.name);
    // Where the run is refused, the type only lets the rehearsal find the other missing inputs.
    return { ...index, equityType: usualEquityType };
  });
  if (untyped.length > 0)
    assumed.push(
      `With no equityType in exposures, ${labelOfRisk(usualEquityType).toLowerCase()} equity is assumed for ${listOf(untyped, 'and')}.`,
    );
  basis.hedges.forEach((hedge, i) => {
    if (hedge.type === 'bond' && hedge.creditQuality === undefined)
      rules.require(`hedges[${i}].creditQuality`, 'give a step from 0 to 6, "unrated" or "government"');
    if (hedge.type === 'currency-forward' && hedge.currency === currency)
      faults.add({ path: `hedges[${i}].currency`, cause: 'is the reporting currency' });
  });
  return exposures;
}

function checkEntity(entity: Entity, rules: Rules, { faults }: Findings): void {
  const { regime } = rules;
  const modules: readonly string[] = rules.structure.enteredModules;
  for (const key of Object.keys(entity.modules ?? {}))
    if (!modules.includes(key))
      faults.add({
        path: `entity.modules.${key}`,
        cause: `cannot be entered under ${regime.name}, which takes ${listOf(modules, 'and')}`,
      });
  const { symmetricAdjustment: given = 0, currency = regime.currency } = entity;
  const corridor = rules.number('equity.corridor');
  const path = 'entity.symmetricAdjustment';
  if (typeof given === 'object' && !rules.structure.adjustmentCategories)
    faults.add({ path, cause: `must be one number under ${regime.name}` });
  if ((typeof given === 'object' ? Object.values(given) : [given]).some((size) => Math.abs(size) > corridor))
    faults.add({ path, cause: `must be from ${-corridor} to ${corridor} under ${regime.name}` });
  if (currency !== regime.currency && regime.parameters['mcr.absoluteFloor'].status !== 'overridden')
    rules.require(
      'parameters.mcr.absoluteFloor',
      `the floor is set in ${regime.currency}, so give it in ${currency}`,
    );
}

function assumptionsOf({ hedges, market, scenarios }: StressBasis, entity: Entity, rules: Rules): string[] {
  const short = hedges.filter(({ type, years, rolled }) => type !== 'bond' && years < 1 && !rolled).length;
  const { enteredModules, volatilityShocks } = rules.structure;
  const notes = [
    entity.expenses === undefined &&
      "With no entity.expenses, the first projected year's expenses stand for the last twelve months'.",
    !entity.ownFunds &&
      'With no entity.ownFunds, own funds are only those that this book and its hedges create.',
    hedges.some(({ type }) => type !== 'bond') &&
      enteredModules.includes('default') &&
      entity.modules?.default === undefined &&
      'With no entity.modules.default, the hedges bear no counterparty default charge.',
    short > 0 && `Hedges with under a year to run that are not rolled count pro rata: ${short} of them.`,
    rules.has('interest.ufrShift') &&
      !('tail' in market.curve) &&
      'The curve has no forward-convergence extrapolation, so the rate shocks follow their tables at every term and no UFR moves.',
    enteredModules.includes('realInterest') &&
      entity.modules?.realInterest === undefined &&
      'With no entity.modules.realInterest, real interest rates bear no charge.',
    volatilityShocks &&
      !('rates' in scenarios && scenarios.rates) &&
      'Interest rates are not stochastic, so their volatility bears no charge.',
  ];
  return notes.filter((note) => note !== false);
}

async function productColumnOf(
  spec: Spec,
  catalogue: InputCatalogue,
  assumed: string[],
  { faults }: Findings,
) {
  const { content } = (await catalogue.reading(portfolioReference(spec))) as Reading<PortfolioContent>;
  const given = spec.entity?.productColumn;
  const name =
    given ?? PRODUCT_COLUMNS.find((column) => findName(content.labels, column) >= 0) ?? 'living_type';
  if (!given) assumed.push(`With no entity.productColumn, product types are those of the column ${name}.`);
  return findColumn(name, content, 'entity.productColumn', faults);
}

/** The whole calculation on made-up losses, which asks the regime for every figure that the real one will. */
function rehearse(basis: CapitalBasis, rules: Rules, findings: Findings): void {
  const shocks = shocksOf(basis, rules);
  const sheet = { before: 0, after: 0 };
  assess(basis, rules, {
    book: { accountValue: 1, bestEstimate: 1, capitalAtRisk: 1, expenses: 1, hedges: 0 },
    shocks: shocks.map(({ key }) => ({
      key,
      label: key,
      policies: 0,
      assets: sheet,
      liabilities: sheet,
      loss: 0,
      standardError: 0,
    })),
    bestEstimateWithoutGuarantees: 0,
    unhedged: {},
    years: [{ claims: 1, fees: 1, expenses: 1, inForce: 1 }],
  });
  for (const fault of rules.missing) findings.faults.add(fault);
  checkAt(findings, 'regime', () => {
    refuseRateShocks(basis);
    for (const { shock } of shocks) tryCase(basis, shock);
  });
  if ('reading' in basis.scenarios && shocks.some(({ shock }) => shock.volatilities))
    findings.faults.add({
      path: 'regime',
      cause: `${rules.regime.name} shocks the volatility of equity, which a scenario file cannot do`,
    });
}

/** Throws, naming every input that is missing, if `findings` then holds a fault. */
export async function resolveCapital(
  spec: Spec,
  catalogue: InputCatalogue,
  findings: Findings,
): Promise<CapitalBasis> {
  // The risk margin runs off with the yearly cash flows.
  const assets = await resolveAssets({ ...spec, cashFlows: spec.cashFlows || true }, catalogue, findings);
  const named = regimeNamed(spec.regime);
  const regime: Regime = findings.check(() => withOverrides(named, spec.parameters)) ?? named;
  const rules = new Rules(regime);
  const { entity = {}, valuationDate } = spec;
  const book = { ...assets, stresses: [], searches: [] };
  const assumed: string[] = [];
  checkEntity(entity, rules, findings);
  const exposures = classify(book, rules, entity.currency ?? regime.currency, assumed, findings);
  const productColumn =
    rules.structure.lifeSelection === 'by-product'
      ? await productColumnOf(spec, catalogue, assumed, findings)
      : undefined;
  const basis: CapitalBasis = {
    ...book,
    exposures,
    ...(await resolveStresses(spec, { ...assets, exposures }, catalogue, findings)),
    regime,
    entity,
    productColumn,
    assumed: [...assumed, ...assumptionsOf(book, entity, rules)],
  };
  rehearse(basis, rules, findings);
  findings.faults.throwIfAny();

  const { appliesFrom, appliesTo } = regime;
  if (valuationDate < appliesFrom || (appliesTo !== undefined && valuationDate > appliesTo))
    findings.warnings.push(
      `The regime ${regime.name} applies from ${appliesFrom}${appliesTo ? ` to ${appliesTo}` : ''}, but the valuation date is ${valuationDate}.`,
    );
  return basis;
}

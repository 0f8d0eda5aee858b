import { isDerivative, NO_BOOK, noShock, probabilityOf, Rules, shockKeys, type Regime } from '#capital';
import { findName, suggestion } from '#errors';
import { inputs, portfolioReference } from '../book/references.js';
import type { PortfolioContent } from '../codec/policy-chunk.js';
import type { Findings } from '../common/findings.js';
import type { InputCatalogue, InputReference, Reading } from '../common/inputs.js';
import { resolveConditions } from '../portfolio/conditions.js';
import { findColumn } from '../portfolio/groups.js';
import { reference } from '../schemas/references.js';
import { refuseRateShocks } from '../shocks/cases.js';
import { resolvePositions } from '../shocks/positions.js';
import { checkAt, resolveAssets, resolveStresses, stressInputs, tryCase } from '../shocks/resolve.js';
import { onVendorSet } from '../shocks/vendor-sets.js';
import { assess } from './assess.js';
import { bookAssumptions } from './assumed.js';
import type { CapitalBasis } from './basis.js';
import { casesOf, type CapitalCases } from './cases.js';
import { massLapseOf } from './life-losses.js';
import { checkEntity, entityAssumptions, filingInputs, resolveRegime } from './resolve-filing.js';
import { classify, resolveCounterparties } from './resolve-holdings.js';
import type { CapitalSpec } from './schema.js';

const PRODUCT_COLUMNS = ['product', 'productType', 'product_type'];
/** The shocks that change how scenarios are made. */
const GENERATED = ['interest.up', 'interest.down', 'equity.volatility', 'interest.volatility'];

type Spec = Omit<CapitalSpec, 'kind'>;

export const capitalInputs = (spec: Spec): InputReference[] => [
  ...inputs(spec),
  ...stressInputs(spec),
  ...filingInputs(spec),
  ...Object.entries(spec.shockedScenarios ?? {}).flatMap(
    ([key, file]) => reference('scenarios', ['shockedScenarios', key], file) ?? [],
  ),
];

function productColumnOf(
  { entity }: Spec,
  content: PortfolioContent,
  assumed: string[],
  { faults }: Findings,
) {
  const given = entity?.productColumn;
  const name =
    given ?? PRODUCT_COLUMNS.find((column) => findName(content.labels, column) >= 0) ?? 'living_type';
  if (!given) assumed.push(`With no entity.productColumn, product types are those of the column ${name}.`);
  return findColumn(name, content, 'entity.productColumn', faults);
}

function checkAdjustment(
  { market }: Spec,
  basis: CapitalBasis,
  { regime, structure }: Rules,
  { faults }: Findings,
): void {
  const given = market.volatilityAdjustment;
  const path = given === undefined ? 'market.curve' : 'market.volatilityAdjustment';
  if (basis.market.basicCurve && !structure.volatilityAdjustment)
    faults.add({ path, cause: `${regime.name} has no volatility adjustment` });
  else if (
    typeof given === 'object' &&
    (given.sensitivityRatio === undefined) === (structure.volatilityAdjustment === 'sensitivity')
  )
    faults.add({
      path: `${path}.sensitivityRatio`,
      cause: `${given.sensitivityRatio === undefined ? 'is required' : 'has no place'} under ${regime.name}`,
    });
}

/** Engine 2 had only Solvency II's steps under SAM, and read step 6 from the row of step 5. */
function withOldSixthStep(
  regime: Regime,
  { exposures, hedges }: Pick<CapitalBasis, 'exposures' | 'hedges'>,
  { warnings }: Findings,
): Regime {
  const { 'spread.5': fifth, 'spread.6': sixth } = regime.parameters as Partial<Regime['parameters']>;
  const hasSixth = [...exposures, ...hedges].some(
    (held) => 'creditQuality' in held && held.creditQuality === 6,
  );
  if (!hasSixth || fifth?.status !== 'overridden' || sixth?.status !== 'unconfirmed') return regime;
  warnings.push('With no parameters.spread.6, credit quality 6 takes the given spread.5.');
  return { ...regime, parameters: { ...regime.parameters, 'spread.6': fifth } };
}

/** The whole calculation on made-up losses, which asks the regime for every figure that the real one will. */
function rehearse(basis: CapitalBasis, rules: Rules, cases: CapitalCases): void {
  const { hedges, reinsurance = [], counterparties = [] } = basis;
  const book = { ...NO_BOOK, accountValue: 1, bestEstimate: 1, guaranteed: 1, capitalAtRisk: 1, expenses: 1 };
  const exposures = [
    ...hedges.flatMap(({ counterparty, clearing = 'unmargined', ...hedge }) =>
      counterparty === undefined
        ? []
        : { counterparty, kind: isDerivative(hedge) ? clearing : ('cash' as const) },
    ),
    ...reinsurance.map(({ reinsurer }) => ({ counterparty: reinsurer, kind: 'reinsurance' as const })),
  ].map((exposure) => ({ ...exposure, value: 1e30, gains: {} }));
  const owed = (isOverdue: boolean): number =>
    Number(hedges.some((hedge) => hedge.type === 'receivable' && Boolean(hedge.overdue) === isOverdue));
  assess(basis, rules, {
    book,
    shocks: [...cases.market.map(({ key }) => key), ...shockKeys(rules).life].map(noShock),
    counterparties,
    exposures,
    receivables: { overdue: owed(true), other: owed(false) },
    future: [{ bands: [{}], volumes: book, policyCount: 1, reinsurers: [], discount: 1 }],
    riskMarginError: 0,
    translations: [],
    hasHedges: false,
    treaties: [],
    products: [],
    adjustments: [],
  });
  massLapseOf(rules);
  if (basis.groupBusiness) rules.number('lapse.massGroup');
  // A loss given default that rests on a missing figure is read as nothing, so its probability would not be asked for.
  for (const party of counterparties)
    if (exposures.some(({ counterparty, kind }) => counterparty === party.name && kind !== 'cash'))
      probabilityOf(rules, party);
}

async function resolveVendorSets(
  spec: Spec,
  basis: CapitalBasis,
  cases: CapitalCases,
  catalogue: InputCatalogue,
  findings: Findings,
) {
  const { shockedScenarios: files = {} } = spec;
  const shocks = new Map(cases.market.map((each) => [each.key, each.case]));
  if (basis.regime.structure.volatilityShocks && !shocks.has('interest.volatility'))
    shocks.set('interest.volatility', {});
  const known = GENERATED.filter((key) => shocks.has(key));
  const sets: Record<string, NonNullable<CapitalBasis['shockedScenarios']>[string]> = {};
  for (const key of Object.keys(files).sort()) {
    const path = ['shockedScenarios', key];
    if (!known.includes(key))
      findings.faults.add({
        path: path.join('.'),
        cause: `is not a shock that takes scenarios of its own${suggestion(key, known)}`,
      });
    else {
      const { scenarios } = await onVendorSet(
        basis,
        shocks.get(key) ?? {},
        { path, file: files[key] },
        catalogue,
        findings,
      );
      if (scenarios) sets[key] = scenarios;
    }
  }
  if ('reading' in basis.scenarios)
    for (const { key } of cases.market)
      if (key.endsWith('.volatility') && !Object.hasOwn(files, key))
        findings.faults.add({
          path: `shockedScenarios.${key}`,
          cause: `is required: ${basis.regime.name} shocks this volatility, so a scenario file needs another that its generator made under that shock`,
        });
  return Object.keys(sets).length > 0 ? { shockedScenarios: sets } : {};
}

/** Throws, naming every input that is missing, if `findings` then holds a fault. */
export async function resolveCapital(
  spec: Spec,
  catalogue: InputCatalogue,
  findings: Findings,
): Promise<CapitalBasis> {
  // The risk margin's expenses run off with the yearly cash flows.
  const assets = await resolveAssets({ ...spec, cashFlows: spec.cashFlows || true }, catalogue, findings);
  const regime = withOldSixthStep(await resolveRegime(spec, catalogue, findings), assets, findings);
  const rules = new Rules(regime);
  const { entity = {}, groupBusiness = [] } = spec;
  const currency = entity.currency ?? regime.currency;
  const book = { ...assets, stresses: [], searches: [] };
  const portfolio = (await catalogue.reading(portfolioReference(spec))) as Reading<PortfolioContent>;
  const assumed: string[] = [];
  checkEntity(entity, rules, findings);
  const holdings = {
    exposures: classify(book, rules, currency, assumed, findings),
    ...resolveCounterparties(
      spec,
      book,
      { positions: await resolvePositions(spec, catalogue), currency },
      rules,
      findings,
    ),
  };
  const selectors = groupBusiness.map(({ where }, i) => ({ where, path: `groupBusiness[${i}].where` }));
  const { conditions } = await resolveConditions(selectors, portfolio, catalogue, findings);
  const basis: CapitalBasis = {
    ...book,
    ...holdings,
    ...(await resolveStresses(spec, { ...assets, ...holdings }, catalogue, findings)),
    regime,
    entity,
    productColumn:
      rules.structure.lifeSelection === 'by-product'
        ? productColumnOf(spec, portfolio.content, assumed, findings)
        : undefined,
    ...(conditions.length > 0 && { groupBusiness: conditions }),
    ...(spec.riskMargin && { runOff: spec.riskMargin }),
    assumed,
  };
  checkAdjustment(spec, basis, rules, findings);
  // A step that the regime lacks has no figures to rehearse with.
  const steps = [...basis.exposures, ...basis.hedges, ...(basis.counterparties ?? [])].map(
    (held) => 'creditQuality' in held && held.creditQuality,
  );
  if (steps.some((step) => typeof step === 'number' && step > rules.structure.creditSteps))
    findings.faults.throwIfAny();
  const cases = checkAt(findings, 'regime', () => casesOf(basis, rules));
  if (cases) rehearse(basis, rules, cases);
  for (const fault of rules.missing) findings.faults.add(fault);
  checkAt(findings, 'regime', () => {
    refuseRateShocks(basis);
    for (const shock of cases?.all ?? []) tryCase(basis, shock);
  });
  const sets = cases && (await resolveVendorSets(spec, basis, cases, catalogue, findings));
  findings.faults.throwIfAny();
  const whole = { ...basis, ...sets };
  return {
    ...whole,
    assumed: [
      ...assumed,
      ...bookAssumptions(whole, rules, casesOf(whole, rules)),
      ...entityAssumptions(entity, rules),
    ],
  };
}

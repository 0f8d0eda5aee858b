import { isStrikeUnlikely, overCeded, UNLIKELY_STRIKE } from '#capital';
import { InputError, keysSpelledAs, spelledAs } from '#errors';
import { shockGapsOf } from '#product';
import type { BookBasis } from '../book/basis.js';
import type { Findings } from '../common/findings.js';
import type { InputCatalogue, InputReference } from '../common/inputs.js';
import { noIndex } from '../common/names.js';
import { formatCount, listOf } from '../common/wording.js';
import { marketOf } from '../market/basis.js';
import { basicCurveBeside } from '../market/resolve-adjustment.js';
import { resolveCurve } from '../market/resolve-curve.js';
import { policiesOf } from '../portfolio/basis.js';
import { contractsOf } from '../products/basis.js';
import { mostScenarios, scenariosOf } from '../scenarios/basis.js';
import type { BookSpec } from '../schemas/book-spec.js';
import { reference } from '../schemas/references.js';
import { resolveValuation } from '../values/resolve.js';
import type { ReportsSpec } from '../values/schema.js';
import type { Case, ShockBasis, Stress, StressBasis } from './basis.js';
import { caseOf, foreignCurrencies } from './cases.js';
import { checkGreekPoints } from './greek-points.js';
import { isOnlyMassLapse } from './join.js';
import { positionInputs, resolvePositions } from './positions.js';
import { GRID_AXES, PRESETS, type AssetSpec, type StressesSpec } from './schema.js';
import { needsOtherScenarios, scenariosUnder, ShockedMarket } from './shocked-market.js';
import { onVendorSet } from './vendor-sets.js';

const LARGEST_GRID = 2000;
/** Each is a column of the table of policies. */
const MOST_BY_POLICY = 12;
/** A batch holds up to 80 cases' cash flows in every scenario. */
const MOST_SCENARIOS = 200_000;

/** The policies' money in each index, looking through their funds. */
async function moneyByIndex(book: BookBasis, catalogue: InputCatalogue): Promise<number[]> {
  const market = marketOf(book.market);
  const byFund = new Map<string | null, number>();
  for await (const policies of policiesOf(book.portfolio, catalogue))
    for (const { holdings, count } of policies)
      for (const { fund, value } of holdings) byFund.set(fund, (byFund.get(fund) ?? 0) + count * value);
  return book.market.indices.map((_, i) =>
    [...byFund].reduce((sum, [fund, money]) => sum + money * market.fund(fund).weights[i], 0),
  );
}

/** Runs a check that throws, and puts its faults under `path`. */
export function checkAt<Result>(findings: Findings, path: string, check: () => Result): Result | undefined {
  try {
    return check();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    for (const fault of error.faults)
      findings.faults.add({ ...fault, path: fault.path ? `${path}.${fault.path}` : path });
    return undefined;
  }
}

/** Throws if `findings` then holds a fault. */
export async function resolveAssets(
  spec: BookSpec & ReportsSpec & AssetSpec,
  catalogue: InputCatalogue,
  findings: Findings,
): Promise<ShockBasis> {
  const book = await resolveValuation(spec, catalogue, findings);
  const { faults, warnings } = findings;
  const gaps = contractsOf(book).flatMap(({ product }) =>
    shockGapsOf(product).map((gap) => `${product.name}: ${gap}`),
  );
  warnings.push(...new Set(gaps));
  const names = book.market.indices.map(({ name }) => name);
  const exposures = keysSpelledAs(names, spec.exposures ?? {});
  const positions = await resolvePositions(spec, catalogue);
  const hedges = positions.map(({ position }) =>
    'index' in position ? { ...position, index: spelledAs(names, position.index) } : position,
  );
  const { reinsurance = [] } = spec;
  for (const cause of overCeded(reinsurance)) faults.add({ path: 'reinsurance', cause });
  for (const index of Object.keys(exposures))
    if (!names.includes(index)) faults.add({ path: 'exposures', cause: noIndex(index, names) });
  hedges.forEach((hedge, i) => {
    if (isStrikeUnlikely(hedge))
      findings.warnings.push(`${positions[i].placeOf('strike').path} ${UNLIKELY_STRIKE}.`);
    if ('index' in hedge && !names.includes(hedge.index))
      faults.add({ ...positions[i].placeOf('index'), cause: noIndex(hedge.index, names) });
  });
  if (mostScenarios(book.scenarios) > MOST_SCENARIOS)
    faults.add({ path: 'scenarios', cause: `shocks take up to ${formatCount(MOST_SCENARIOS)} scenarios` });

  const held = await moneyByIndex(book, catalogue);
  const basis: ShockBasis = {
    ...book,
    hedges,
    ...(reinsurance.length > 0 && { reinsurance }),
    exposures: book.market.indices.map((index, i) => {
      const model = 'reading' in book.scenarios ? undefined : book.scenarios.models[i];
      const given = Object.hasOwn(exposures, index.name) ? exposures[index.name] : {};
      const misplaced = (key: keyof typeof given, ...classes: string[]): void => {
        if (given[key] !== undefined && !classes.includes(index.class))
          faults.add({
            path: `exposures.${index.name}.${key}`,
            cause: `is for an index whose class is ${listOf(classes, 'or')}, but this one's is ${index.class}`,
          });
      };
      misplaced('equityType', 'equity');
      misplaced('duration', 'bond', 'cash');
      misplaced('creditQuality', 'bond', 'cash');
      misplaced('spreadFactor', 'bond', 'cash');
      const riskFree = model?.type === 'bond' && {
        duration: model.years,
        creditQuality: 'government' as const,
      };
      return { ...index, ...riskFree, ...given, held: held[i] };
    }),
  };
  faults.throwIfAny();
  hedges.forEach((hedge, i) =>
    findings.check(
      () => new ShockedMarket({ ...basis, hedges: [hedge] }, {}).hedgeValues(),
      positions[i].placeOf(),
    ),
  );
  faults.throwIfAny();
  return basis;
}

/** Builds the case's market and a month of its scenarios, so that a bad shock is refused before the run starts. */
export function tryCase(basis: ShockBasis, shock: Case): Case {
  if (needsOtherScenarios(shock) && !('reading' in basis.scenarios)) {
    const scenarios = scenariosUnder(basis, shock);
    scenariosOf({ ...basis, scenarios }, marketOf(basis.market), 0, []).source(0, 1, 1);
  }
  new ShockedMarket(basis, shock).indexFactors();
  return shock;
}

export const stressInputs = (spec: StressesSpec & AssetSpec): InputReference[] => [
  ...positionInputs(spec),
  ...(spec.stresses ?? []).flatMap((stress, i) =>
    (['curve', 'scenarios'] as const).flatMap(
      (kind) => (typeof stress === 'object' && reference(kind, ['stresses', i, kind], stress[kind])) || [],
    ),
  ),
];

function gridOf(grid: StressesSpec['grid'] = {}, { faults }: Findings): Record<string, number>[] {
  const axes = GRID_AXES.flatMap((axis) => (grid[axis] ? [[axis, [...new Set(grid[axis])]] as const] : []));
  const size = axes.reduce((product, [, sizes]) => product * sizes.length, 1);
  if (size > LARGEST_GRID)
    faults.add({
      path: 'grid',
      cause: `has ${formatCount(size)} combinations, but the most is ${formatCount(LARGEST_GRID)}`,
    });
  if (size > LARGEST_GRID || axes.length === 0) return [];
  return axes.reduce<Record<string, number>[]>(
    (shocks, [axis, sizes]) => shocks.flatMap((shock) => sizes.map((size) => ({ ...shock, [axis]: size }))),
    [{}],
  );
}

/** Shocks that would pass without a word, though they reach less than the user may think. */
function warnOfIdleShocks(
  basis: ShockBasis,
  shocks: readonly Stress['shock'][],
  { warnings }: Findings,
): void {
  const asked = (key: keyof Stress['shock']): boolean => shocks.some((shock) => shock[key]);
  const has = (assetClass: string): boolean => basis.exposures.some((index) => index.class === assetClass);
  for (const [key, assetClass] of [
    ['equity', 'equity'],
    ['property', 'property'],
    ['bonds', 'bond'],
  ] as const)
    if (shocks.some((shock) => typeof shock[key] === 'number' && shock[key]) && !has(assetClass))
      warnings.push(`No index has the class ${assetClass}, so the shock to ${key} changes nothing.`);
  if (asked('currency') && foreignCurrencies(basis).length === 0)
    warnings.push('No index has a currency in exposures, so the shock to currency changes nothing.');
  if (asked('rates') || asked('curve'))
    for (const { name, class: assetClass, duration } of basis.exposures)
      if (assetClass === 'bond' && duration === undefined)
        warnings.push(`Without exposures.${name}.duration, that bond index keeps its value when rates move.`);
}

export async function resolveStresses(
  spec: StressesSpec,
  basis: ShockBasis,
  catalogue: InputCatalogue,
  findings: Findings,
): Promise<Pick<StressBasis, 'stresses' | 'searches'>> {
  const stresses: Stress[] = [];
  const names = new Set<string>();
  function add(
    path: string,
    name: string,
    shock: Stress['shock'],
    make: () => Case,
  ): { case: Case } | undefined {
    if (names.has(name)) findings.faults.add({ path, cause: `the name "${name}" appears twice` });
    names.add(name);
    const made = checkAt(findings, path, () => tryCase(basis, make()));
    const stress = made && { name, shock, case: made };
    if (stress) stresses.push(stress);
    return stress;
  }

  for (const [i, given] of (spec.stresses ?? []).entries()) {
    const {
      preset,
      name = String(preset),
      curve,
      scenarios: file,
      ...own
    } = typeof given === 'string' ? { preset: given } : given;
    const shock = { ...(preset && PRESETS[preset]), ...own };
    const path = ['stresses', i, 'curve'];
    // The run's own volatility adjustment is added to any curve.
    const other =
      curve &&
      ((basis.market.basicCurve && (await basicCurveBeside(curve, path, basis.valuationDate, catalogue))) ??
        (await resolveCurve(curve, path, basis.valuationDate, catalogue, findings)));
    const shown = {
      ...shock,
      ...(curve && { curve: 'other' as const }),
      ...(file && { scenarios: 'other' as const }),
    };
    const stress = add(`stresses[${i}]`, name, shown, () => ({
      ...caseOf(basis, { ...shock, scenarios: file }, other || undefined),
      byPolicy: i < MOST_BY_POLICY,
    }));
    if (stress && file)
      stress.case = await onVendorSet(
        basis,
        stress.case,
        { path: ['stresses', i, 'scenarios'], file },
        catalogue,
        findings,
      );
  }
  for (const shock of gridOf(spec.grid, findings)) {
    const faultsBefore = findings.faults.count;
    const name = Object.entries(shock).map(([axis, size]) => `${axis} ${size}`);
    add('grid', name.join(', '), shock, () => caseOf(basis, shock));
    if (findings.faults.count > faultsBefore) break;
  }
  const searches = (spec.reverse ?? []).map(({ name, loss, ...shock }, i) => {
    checkAt(findings, `reverse[${i}]`, () => {
      if (Object.values(tryCase(basis, caseOf(basis, shock))).every((part) => part === undefined))
        throw new InputError('needs the largest shock to try, such as "equity": -0.9');
    });
    return { name, loss, shock, tried: [] };
  });
  warnOfIdleShocks(
    basis,
    [...stresses, ...searches].map(({ shock }) => shock),
    findings,
  );
  checkGreekPoints({ ...basis, stresses }, findings);
  const uncovered = stresses.filter((stress) => stress.case.massLapse && !isOnlyMassLapse(stress.case));
  if (uncovered.length > 0 && basis.reinsurance?.some(({ type }) => type === 'mass-lapse'))
    findings.warnings.push(
      `Mass-lapse cover is not counted where a stress has other shocks too, as "${uncovered[0].name}" has.`,
    );
  return { stresses, searches };
}

import { Rules, type Entity, type Regime } from '#capital';
import { nameKey } from '#errors';
import { assess } from '../capital/assess.js';
import type { CapitalBasis, Filing } from '../capital/basis.js';
import type { Capital, CapitalFigures } from '../capital/figures.js';
import { checkEntity, entityAssumptions, resolveRegime } from '../capital/resolve-filing.js';
import type { Findings } from '../common/findings.js';
import type { EarlierRun, InputCatalogue } from '../common/inputs.js';
import { keyOf } from '../common/records.js';
import { listOf } from '../common/wording.js';
import { foreignCurrencies } from '../shocks/cases.js';
import { joinBooks, type EntityBook } from './join-books.js';
import type { EntitySpec } from './schema.js';

export interface EntityBasis extends Filing {
  readonly valuationDate: string;
  /** Each with its capital as it would be alone, in its own currency. */
  readonly books: readonly (EntityBook & Record<'riskMargin' | 'scr' | 'guaranteeValue', number>)[];
  /** The parameters that the books' runs used, and that are not confirmed. */
  readonly caveats: Capital['parameters'];
}

/** These settle how a book is measured, so they belong in its own run. */
const OF_A_BOOK = ['expenses', 'productColumn', 'reportsIn', 'symmetricAdjustment'] as const;
/** With their defaults. A book's own must be the entity's. */
const SHARED = { guaranteedBusiness: 'linked', unavoidableMarketShare: 0 };
const CARRIED: readonly string[] = [
  ...OF_A_BOOK,
  ...Object.keys(SHARED),
  'name',
  'currency',
  'adjustments',
  'operatingExpenses',
];
/** These may vary with a book's currency. */
const BY_CURRENCY = /^(mcr\.absoluteFloor|interest\.(liquidWeights|convergence))$/;
/** These size a shock, and so were used up in each book's own run. */
const SIZES_A_SHOCK =
  /^(interest|equity|property|spread|currency|mortality|longevity|expense|lapse|catastrophe)\.(?!.*[cC]orrelation)/;

const differences = (a: Regime, b: Regime): string[] =>
  Object.keys(a.parameters)
    .filter((key) => SIZES_A_SHOCK.test(key) && !BY_CURRENCY.test(key) && Object.hasOwn(b.parameters, key))
    .filter((key) => {
      const values = [a, b].map(({ parameters }) => parameters[key].value);
      return !values.includes(null) && keyOf(values[0]) !== keyOf(values[1]);
    })
    .sort();

/** Why a book cannot join the entity, for each reason that there is. */
function misfitsOf(
  spec: EntitySpec,
  regime: Regime,
  { exchangeRate }: EntitySpec['books'][number],
  basis: CapitalBasis,
): string[] {
  const { currency: reporting = regime.currency, ...entity } = spec.entity ?? {};
  const { currency = basis.regime.currency, reportsIn } = basis.entity;
  const staying = foreignCurrencies(basis).filter(
    (code) => regime.structure.currencies === 'each' || code === reporting,
  );
  const sizes = basis.regime.name === regime.name ? differences(regime, basis.regime) : [];
  return [
    basis.valuationDate !== spec.valuationDate &&
      `is valued at ${basis.valuationDate}, and not at ${spec.valuationDate}`,
    basis.regime.name !== regime.name && `is under ${basis.regime.name}, and not ${regime.name}`,
    sizes.length > 0 && `has other figures than the entity for ${listOf(sizes, 'and')}`,
    currency !== reporting &&
      exchangeRate === undefined &&
      `is in ${currency}, so it needs an exchangeRate to ${reporting}`,
    currency === reporting &&
      (exchangeRate ?? 1) !== 1 &&
      `is in ${reporting} already, so it takes no exchangeRate`,
    currency !== reporting &&
      staying.length > 0 &&
      reportsIn !== reporting &&
      `holds ${listOf(staying, 'and')}, so its own run needs entity.reportsIn: ${reporting}`,
    ...(Object.keys(SHARED) as (keyof typeof SHARED)[]).map(
      (key) =>
        (basis.entity[key] ?? SHARED[key]) !== (entity[key] ?? SHARED[key]) &&
        `must have the same entity.${key} as the entity`,
    ),
  ].filter((cause) => cause !== false);
}

export async function resolveEntity(
  spec: EntitySpec,
  catalogue: InputCatalogue,
  findings: Findings,
): Promise<EntityBasis> {
  const { faults, warnings } = findings;
  const regime = await resolveRegime(spec, catalogue, findings);
  const rules = new Rules(regime);
  const entity: Entity = spec.entity ?? {};
  checkEntity(entity, rules, findings);
  for (const key of OF_A_BOOK.filter((each) => entity[each] !== undefined))
    faults.add({ path: `entity.${key}`, cause: "belongs in each book's own run" });

  const caveats: Capital['parameters'] = [];
  const books: EntityBasis['books'][number][] = [];
  const [assumed, adjustments, steps] = [[] as string[], new Set<string>(), new Map<string, string>()];
  for (const [i, given] of spec.books.entries()) {
    const { name, run: runId, exchangeRate = 1 } = given;
    const path = `books[${i}].run`;
    const { figures, basis } = (await catalogue.run(runId, 'capital or quarter', path)) as EarlierRun<
      CapitalFigures,
      CapitalBasis
    >;
    const { measures, currency, riskMargin, scr } = figures.capital;
    const refuse = (cause: string): void => faults.add({ path, cause: `the book "${name}" ${cause}` });
    if (books.some((book) => nameKey(book.name) === nameKey(name) || book.runId === runId))
      refuse('is listed twice');
    if (!measures) {
      refuse('was valued by an earlier release, which kept too little to join it to others; run it again');
      continue;
    }
    misfitsOf(spec, regime, given, basis).forEach(refuse);
    if (basis.entity.symmetricAdjustment !== undefined)
      adjustments.add(keyOf(basis.entity.symmetricAdjustment));
    for (const { name: party, collateral: _held, code: _code, ...terms } of measures.counterparties) {
      if ((steps.get(nameKey(party)) ?? keyOf(terms)) !== keyOf(terms))
        refuse(`describes the counterparty "${party}" otherwise than an earlier book`);
      steps.set(nameKey(party), keyOf(terms));
    }
    const unused = Object.keys(basis.entity)
      .filter((key) => !CARRIED.includes(key))
      .sort();
    if (unused.length > 0)
      warnings.push(
        `The book "${name}" has its own ${listOf(
          unused.map((key) => `entity.${key}`),
          'and',
        )}, which an entity leaves out. Give the whole insurer's here.`,
      );
    const ofTheInsurer = entityAssumptions(basis.entity, rules);
    assumed.push(
      ...basis.assumed.filter((note) => !ofTheInsurer.includes(note)).map((note) => `${name}: ${note}`),
    );
    caveats.push(...figures.capital.parameters.filter(({ key }) => SIZES_A_SHOCK.test(key)));
    books.push({
      name,
      runId,
      currency,
      exchangeRate,
      measures,
      riskMargin,
      scr,
      guaranteeValue: figures.totals.guaranteeValue,
    });
  }
  if (adjustments.size > 1)
    faults.add({ path: 'books', cause: 'must all have the same entity.symmetricAdjustment' });
  faults.throwIfAny();

  const basis = {
    valuationDate: spec.valuationDate,
    regime,
    entity,
    books,
    caveats,
    assumed: [...assumed, ...entityAssumptions(entity, rules)],
  };
  assessEntity(basis, rules);
  for (const fault of rules.missing) faults.add(fault);
  return basis;
}

/** The entity's own adjustments stand beside those of its books. */
export function assessEntity(basis: EntityBasis, rules: Rules): ReturnType<typeof assess> {
  const { currency = basis.regime.currency, adjustments = [] } = basis.entity;
  const joined = joinBooks(basis.books, rules, currency);
  const added = adjustments.reduce((total, { amount }) => total + amount, joined.book.adjustments);
  return assess(basis, rules, {
    ...joined,
    book: { ...joined.book, adjustments: added },
    adjustments: [...joined.adjustments, ...adjustments],
  });
}

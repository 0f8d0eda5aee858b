// From a shock as the user writes it to a case.
import { InputError, keysSpelledAs, suggestion } from '#errors';
import { indexModelSchema, isMarketModel, type CurveDefinition, type IndexModel } from '#market';
import type { AssumptionShock } from '#policy';
import { validate } from '../schemas/validate.js';
import type { Case, ShockBasis } from './basis.js';
import { splitParameters } from './product-parameters.js';
import type { ShockSpec } from './schema.js';

type Sizes = Readonly<Record<string, number>>;

const sizeFor = (sizes: Sizes | undefined, key: string): number =>
  sizes && Object.hasOwn(sizes, key) ? sizes[key] : 0;

const unlessAllOne = (factors: number[]): number[] | undefined =>
  factors.every((factor) => factor === 1) ? undefined : factors;

export const foreignCurrencies = ({ exposures, hedges }: ShockBasis): string[] =>
  [
    ...new Set([...exposures, ...hedges].flatMap((held) => ('currency' in held && held.currency) || [])),
  ].sort();

function requireKnown(path: string, sizes: unknown, known: readonly string[], noun: string): void {
  for (const key of typeof sizes === 'object' && sizes ? Object.keys(sizes) : [])
    if (!known.includes(key))
      throw new InputError({ path, cause: `there is no ${noun} "${key}"${suggestion(key, known)}` });
}

function levelsOf({ exposures }: ShockBasis, spec: ShockSpec): number[] | undefined {
  const { equity, property, bonds, indices } = spec;
  const byClass = { equity: typeof equity === 'number' ? equity : 0, property, bond: bonds, cash: 0 };
  const byName = typeof equity === 'object' ? equity : undefined;
  return unlessAllOne(
    exposures.map(
      (index) =>
        (1 + (byClass[index.class] ?? 0)) *
        (1 + sizeFor(byName, index.name)) *
        (1 + sizeFor(indices, index.name)),
    ),
  );
}

function withParameters(model: IndexModel, index: string, changes: Sizes): IndexModel {
  const changed: Record<string, unknown> = { ...model };
  const numeric = Object.keys(changed).filter((key) =>
    [changed[key]].flat().every((value) => typeof value === 'number'),
  );
  requireKnown(`parameters.${index}`, changes, numeric, `parameter of ${model.type} called`);
  for (const [key, size] of Object.entries(changes)) {
    const value = changed[key] as number | number[];
    changed[key] = Array.isArray(value) ? value.map((each) => each * (1 + size)) : value * (1 + size);
  }
  return validate(indexModelSchema, changed);
}

function dynamicsOf(basis: ShockBasis, spec: ShockSpec): Case {
  const { scenarios, exposures } = basis;
  const { volatility = 0, rateVolatility = 0, parameters = {}, models = {} } = spec;
  const volatilities = unlessAllOne(
    exposures.map(
      ({ name }) => 1 + (typeof volatility === 'number' ? volatility : sizeFor(volatility, name)),
    ),
  );
  const otherModels = Object.keys({ ...parameters, ...models }).length > 0;
  if (!volatilities && !rateVolatility && !otherModels) return {};
  if ('reading' in scenarios) {
    // The stress's own scenarios hold it for the book. It still reaches hedges.
    if (spec.scenarios && !otherModels) return { volatilities };
    throw new InputError(
      'the scenarios come from a file, so they have no volatility or model to shock; give the stress its own file as scenarios',
    );
  }
  if (rateVolatility && !scenarios.rates)
    throw new InputError({ path: 'rateVolatility', cause: 'needs a Hull-White model in market.rates' });
  const modelOf = (name: string, place: number): IndexModel => {
    const model = Object.hasOwn(models, name) ? models[name] : scenarios.models[place];
    return Object.hasOwn(parameters, name) ? withParameters(model, name, parameters[name]) : model;
  };
  return {
    volatilities,
    rateVolatility: rateVolatility ? 1 + rateVolatility : undefined,
    models: otherModels ? exposures.map(({ name }, place) => modelOf(name, place)) : undefined,
  };
}

function assumptionsOf(spec: ShockSpec): AssumptionShock | undefined {
  const { mortality = 0, longevity = 0, improvement, catastrophe, lapse, expenses = 0, inflation } = spec;
  const shock: AssumptionShock = {
    ...((mortality || longevity || improvement || catastrophe) && {
      mortality: { factor: (1 + mortality) * (1 - longevity), improvement, catastrophe },
    }),
    ...(lapse && { lapse: { factor: 1 + lapse } }),
    ...((expenses || inflation) && { expenses: { factor: 1 + expenses, inflation } }),
  };
  return Object.keys(shock).length > 0 ? shock : undefined;
}

/** An index that sets its own interest rates ignores the curve. */
export function refuseRateShocks({ scenarios, exposures }: ShockBasis): void {
  const place = ('reading' in scenarios ? [] : scenarios.models).findIndex(
    (model) => isMarketModel(model) && model.type === 'regime-switching' && model.rate !== undefined,
  );
  if (place >= 0)
    throw new InputError(
      `the curve cannot be shocked, since the regime-switching index "${exposures[place].name}" sets its own rates`,
    );
}

/** A part of zero size is left out, so that it changes no bit. `other` is the curve that `spec.curve` names. */
const BY_INDEX = ['equity', 'indices', 'volatility', 'parameters', 'models'] as const;

function withMarketNames({ exposures }: ShockBasis, spec: ShockSpec): ShockSpec {
  const names = exposures.map(({ name }) => name);
  const respelled = BY_INDEX.flatMap((key) => {
    const sizes = spec[key];
    return typeof sizes === 'object' ? [[key, keysSpelledAs<unknown>(names, sizes)] as const] : [];
  });
  return { ...spec, ...Object.fromEntries(respelled) };
}

export function caseOf(basis: ShockBasis, written: ShockSpec, other?: CurveDefinition): Case {
  const { ofIndices, factors } = splitParameters(basis, written.parameters);
  const spec = withMarketNames(basis, { ...written, parameters: ofIndices });
  const names = basis.exposures.map(({ name }) => name);
  for (const key of ['equity', 'indices', 'volatility', 'parameters', 'models'] as const)
    requireKnown(key, spec[key], names, 'index');
  const foreign = foreignCurrencies(basis);
  const { currency = 0, rates = 0 } = spec;
  requireKnown('currency', currency, foreign, 'index in exposures, or hedge, with the currency');
  const currencies = foreign.map(
    (code) => [code, 1 + (typeof currency === 'number' ? currency : sizeFor(currency, code))] as const,
  );
  const shift = Object.entries(typeof rates === 'number' ? { 0: rates } : rates)
    .map(([term, size]) => [Number(term), size])
    .sort(([a], [b]) => a - b);
  const shifts = shift.some(([, size]) => size !== 0);
  if (shifts || other) refuseRateShocks(basis);
  return {
    levels: levelsOf(basis, spec),
    currencies: currencies.some(([, factor]) => factor !== 1) ? Object.fromEntries(currencies) : undefined,
    curve: shifts || other ? { other, shift: shifts ? shift : undefined } : undefined,
    ...dynamicsOf(basis, spec),
    assumptions: assumptionsOf(spec),
    parameters: factors,
    massLapse: spec.massLapse || undefined,
  };
}

// Which factors a run has, and how they are joined.
import { findName, suggestion } from '#errors';
import { isMarketModel, realWorldParameters, stateOf, type IndexModel } from '#market';
import { cholesky, expm1, type Copula } from '#numerics';
import { decodeOuterScenarios, type OuterContent } from '../codec/outer-chunk.js';
import type { Findings } from '../common/findings.js';
import type { InputCatalogue, Reading } from '../common/inputs.js';
import { marketOf } from '../market/basis.js';
import { foreignCurrencies } from '../shocks/cases.js';
import type { RiskBasis } from './basis.js';
import { COMMON_FACTORS, moveFault, type Factor } from './factors.js';
import type { Distribution, ValueAtRiskSpec } from './schema.js';

export type Book = Omit<RiskBasis, 'horizon' | 'factors' | 'anniversaries' | 'method' | 'proxy'>;

const RISK_OF_CLASS = { equity: 'equity', property: 'property', bond: 'spread', cash: 'spread' } as const;
/** An added move stays within its bound for this many standard deviations. */
const DEVIATIONS_IN_BOUND = 5;

export const isOfIndex = ({ kind }: Factor): boolean => ['index', 'state', 'regime'].includes(kind);

/** Every factor that this book could have, with its indices first. `models` are the real-world ones. */
export function possibleFactors(book: Book, models: readonly IndexModel[], months: number): Factor[] {
  const forward = expm1(-marketOf(book.market).curve.logDiscount(months / 12));
  const [indices, states, volatilities]: Factor[][] = [[], [], []];
  book.exposures.forEach(({ name, class: assetClass }, index) => {
    const model = book.scenarios.models[index];
    if (!isMarketModel(model)) return;
    const risk = RISK_OF_CLASS[assetClass];
    indices.push({ name, label: name, unit: 'relative', risk, kind: 'index', index, neutral: forward });
    volatilities.push({
      ...COMMON_FACTORS.volatility,
      name: `volatility.${name}`,
      label: `Volatility: ${name}`,
      kind: 'volatility',
      index,
      neutral: 0,
    });
    const state = models[index].type === model.type && stateOf(realWorldParameters(model));
    if (state)
      states.push({
        name: `${name}.${state.name}`,
        label: `${name}: ${state.name}`,
        unit: 'state',
        risk: 'volatility',
        kind: state.name === 'regime' ? 'regime' : 'state',
        index,
        neutral: state.today,
      });
  });
  const currencies = foreignCurrencies(book).map((currency): Factor => {
    const [name, label] = [`currency.${currency}`, `Currency: ${currency}`];
    return { name, label, unit: 'relative', risk: 'currency', kind: 'currency', currency, neutral: 0 };
  });
  const common = (Object.keys(COMMON_FACTORS) as (keyof typeof COMMON_FACTORS)[])
    .filter((kind) => kind !== 'rateVolatility' || book.scenarios.rates)
    .map((kind): Factor => ({ ...COMMON_FACTORS[kind], name: kind, kind, neutral: 0 }));
  return [...indices, ...states, ...volatilities, ...currencies, ...common];
}

/** The place of each written name among the factors, or −1 after a fault. */
function placesOf(
  factors: readonly Factor[],
  written: readonly string[],
  refuse: (name: string, cause: string) => void,
): number[] {
  const names = factors.map(({ name }) => name);
  const places = written.map((name) => findName(names, name));
  places.forEach((place, i) => {
    if (place < 0) refuse(written[i], `there is no such risk factor${suggestion(written[i], names)}`);
    else if (places.indexOf(place) < i) refuse(written[i], `"${names[place]}" is given twice`);
  });
  return places;
}

function distributionFault(factor: Factor, distribution: Distribution): string | undefined {
  const { unit, most = Infinity } = factor;
  if (isOfIndex(factor)) return "follows its index's model, so it takes no distribution";
  if (!('sd' in distribution)) return unit === 'share' ? undefined : 'takes an sd';
  if (unit === 'share') return 'is an event, which takes a probability and a mean';
  const largest = most / DEVIATIONS_IN_BOUND;
  return distribution.sd > largest ? `takes an sd of at most ${largest}, as a decimal` : undefined;
}

/** The indices with their states, and the factors that the specification gives a distribution. */
export function drawnFactors(
  possible: readonly Factor[],
  { factors: given = {} }: ValueAtRiskSpec,
  { faults }: Findings,
): Factor[] {
  const written = Object.keys(given).sort();
  const refuse = (name: string, cause: string): void => faults.add({ path: `factors.${name}`, cause });
  const places = placesOf(possible, written, refuse);
  return possible.flatMap((factor, place) => {
    if (!places.includes(place)) return isOfIndex(factor) ? factor : [];
    const name = written[places.indexOf(place)];
    const fault = distributionFault(factor, given[name]);
    if (fault) refuse(name, fault);
    return { ...factor, distribution: given[name] };
  });
}

/** The factors that the file has a column for, once every move in it has been checked. */
export async function fileFactors(
  possible: readonly Factor[],
  { id: reading, fileName: file, content, chunkCount }: Reading<OuterContent>,
  catalogue: InputCatalogue,
  { faults }: Findings,
): Promise<{ factors: Factor[]; columns: number[] }> {
  const places = placesOf(possible, content.factors, (column, cause) => faults.add({ file, column, cause }));
  possible.forEach(({ kind, name }, place) => {
    if (kind === 'index' && !places.includes(place))
      faults.add({ file, cause: `there is no column for the index "${name}"` });
  });
  const factors = possible.filter((_, place) => places.includes(place));
  const columns = factors.map((factor) => places.indexOf(possible.indexOf(factor)));
  for await (const chunk of catalogue.chunks({ reading, first: 0, count: chunkCount })) {
    const { rows, moves } = decodeOuterScenarios(chunk, columns);
    rows.forEach((row, s) =>
      factors.forEach((factor, k) => {
        const fault = moveFault(factor, moves[k][s]);
        if (fault)
          faults.add({ file, row, column: content.factors[columns[k]], cause: `${moves[k][s]} ${fault}` });
      }),
    );
  }
  return { factors, columns };
}

export function copulaOf(
  { scenarios }: Book,
  factors: readonly Factor[],
  { copula }: ValueAtRiskSpec,
  findings: Findings,
): Copula {
  const scored = factors.filter(({ kind, distribution }) => kind === 'index' || distribution);
  const placeIn = ({ kind, index }: Factor): number | undefined => (kind === 'index' ? index : undefined);
  const correlation = scored.map((a) =>
    scored.map((b) => {
      const [i, j] = [placeIn(a), placeIn(b)];
      return a === b ? 1 : i === undefined || j === undefined ? 0 : (scenarios.correlation?.[i][j] ?? 0);
    }),
  );
  const path = 'copula.correlations';
  const refuseUnder = (under: string) => (name: string, cause: string) =>
    findings.faults.add({ path: `${under}.${name}`, cause });
  const given = copula?.correlations ?? {};
  const pairs = new Set<string>();
  const firsts = Object.keys(given).sort();
  placesOf(scored, firsts, refuseUnder(path)).forEach((i, at) => {
    const [row, refuse] = [given[firsts[at]], refuseUnder(`${path}.${firsts[at]}`)];
    const seconds = Object.keys(row).sort();
    placesOf(scored, seconds, refuse).forEach((j, k) => {
      if (i < 0 || j < 0) return;
      if (i === j) return refuse(seconds[k], "a factor's correlation with itself is 1");
      if (pairs.has([j, i].join()) && correlation[i][j] !== row[seconds[k]])
        return refuse(seconds[k], `the same pair is also given as ${correlation[i][j]}`);
      pairs.add([i, j].join());
      correlation[i][j] = correlation[j][i] = row[seconds[k]];
    });
  });
  findings.check(() => cholesky(correlation, `${path} (of ${scored.map(({ name }) => name).join(', ')})`));
  return { correlation, degreesOfFreedom: copula?.degreesOfFreedom };
}

// Greeks of the balance sheet, by central differences on the base's random numbers, today or after any shock.
import { isMarketModel, modelVolatility, valueAtTerm } from '#market';
import { estimateMean } from '#numerics';
import { DIFFERENCE_BUMPS } from '#projection';
import { mapValues } from '../common/records.js';
import type { Case, ShockBasis } from './basis.js';
import { outcomeIn, outgoChange, type CaseOutcome, type Outcomes } from './join.js';
import { scenariosUnder } from './shocked-market.js';

type ByKey = Record<string, number>;

/** `gamma` is in the log level, and `conventionalGamma` is S²·∂²V/∂S². A cross-gamma is the same in both. */
export interface GreekSet {
  delta?: ByKey;
  gamma?: ByKey;
  conventionalGamma?: ByKey;
  /** Under both orders of its two indices. */
  crossGamma?: Record<string, ByKey>;
  vega?: ByKey;
  rho?: ByKey;
}

export type BalanceSheetGreeks = Record<
  'guaranteeValue' | 'bestEstimate' | 'hedges' | 'ownFunds',
  GreekSet & { standardErrors: GreekSet }
>;

/** One Greek as a weighted sum of revaluations. */
interface Difference {
  readonly places: readonly (readonly string[])[];
  readonly terms: readonly (readonly [weight: number, shock: Case])[];
}

const sum = (values: readonly number[]): number => values.reduce((a, b) => a + b, 0);

const { logLevel: LEVEL, volatility: VOLATILITY, rate: RATE } = DIFFERENCE_BUMPS;

function differencesAt(basis: ShockBasis, given: Case): Difference[] {
  const { greeks: { tenors = [], gamma = false } = {}, exposures } = basis;
  const point: Case = { ...given, byPolicy: false, keepsSeries: true };
  const names = exposures.map(({ name }) => name);
  const scaled = (factors: readonly number[] | undefined, places: number[], by: number): number[] =>
    names.map((_, i) => (factors?.[i] ?? 1) * (places.includes(i) ? 1 + by : 1));
  const slope = (place: string[], [up, down]: Case[], size: number): Difference => ({
    places: [place],
    terms: [
      [0.5 / size, up],
      [-0.5 / size, down],
    ],
  });
  // The level moves by a share of itself, so that the accounts, which are linear in it, show no gamma.
  const moved = (...places: number[]): Case[] =>
    [LEVEL, -LEVEL].map((by) => ({ ...point, levels: scaled(point.levels, places, by) }));
  const curvature = (cases: Case[], weight: number): Difference['terms'] => [
    ...cases.map((shock) => [weight / LEVEL / LEVEL, shock] as const),
    [(-2 * weight) / LEVEL / LEVEL, point],
  ];
  const single = names.map((_, i) => moved(i));
  const differences: Difference[] = [];
  names.forEach((name, i) => {
    const delta = slope(['delta', name], single[i], LEVEL);
    differences.push(delta);
    if (!gamma) return;
    differences.push(
      { places: [['gamma', name]], terms: [...curvature(single[i], 1), ...delta.terms] },
      { places: [['conventionalGamma', name]], terms: curvature(single[i], 1) },
      // The curvature when two move together is their two gammas and twice their cross-gamma.
      ...names.slice(0, i).map((other, k) => ({
        places: [
          ['crossGamma', name, other],
          ['crossGamma', other, name],
        ],
        terms: [...curvature(moved(i, k), 0.5), ...curvature(single[i], -0.5), ...curvature(single[k], -0.5)],
      })),
    );
  });
  const scenarios = scenariosUnder(basis, point);
  const models = 'reading' in scenarios ? [] : scenarios.models;
  models.forEach((model, i) => {
    const volatility = isMarketModel(model) ? modelVolatility(model) : 0;
    if (volatility === 0) return;
    const size = Math.min(VOLATILITY, volatility / 2);
    const cases = [size, -size].map((by) => ({
      ...point,
      volatilities: scaled(point.volatilities, [i], by / volatility),
    }));
    differences.push(slope(['vega', names[i]], cases, size));
  });
  const ignoresCurve = models.some((model) => model.type === 'regime-switching' && model.rate !== undefined);
  const { shift = [] } = point.curve ?? {};
  const terms = [...new Set([...tenors, ...shift.map(([term]) => term)])].sort((a, b) => a - b);
  for (const key of ignoresCurve ? [] : tenors) {
    const tent = tenors.map((tenor) => [tenor, Number(tenor === key)]);
    const cases = [RATE, -RATE].map((by) => ({
      ...point,
      curve: {
        ...point.curve,
        shift: terms.map((term) => [term, valueAtTerm(shift, term) + by * valueAtTerm(tent, term)]),
      },
    }));
    differences.push(slope(['rho', String(key)], cases, RATE));
  }
  return differences;
}

const MEASURES = {
  guaranteeValue: {
    series: 'guaranteeValue',
    of: ({ flows }: CaseOutcome) => flows.claims - flows.riderFees,
  },
  bestEstimate: {
    series: 'outgo',
    of: (outcome: CaseOutcome) => outcome.accountValue + outgoChange(outcome),
  },
  hedges: { series: undefined, of: ({ hedges }: CaseOutcome) => sum(hedges) },
  ownFunds: {
    series: 'outgo',
    of: (outcome: CaseOutcome) => sum(outcome.hedges) + (outcome.recoverables ?? 0) - outgoChange(outcome),
  },
} as const;

/** Built from entries, since a user's name for an index may be any text. */
function nested(entries: readonly (readonly [readonly string[], number])[]): object {
  return Object.fromEntries(
    [...new Set(entries.map(([[key]]) => key))].map((key) => {
      const own = entries
        .filter(([[first]]) => first === key)
        .map(([[, ...rest], value]) => [rest, value] as const);
      return [key, own[0][0].length === 0 ? own[0][1] : nested(own)];
    }),
  );
}

/** The cases that give the Greeks after a shock, and the Greeks once those have been valued. */
export function greeksAfter(basis: ShockBasis, shock: Case) {
  const differences = differencesAt(basis, shock);
  const { count, drawSize } = basis.scenarios;
  const gathered = (valueOf: (terms: Difference['terms']) => number): GreekSet =>
    nested(
      differences.flatMap(({ places, terms }) => {
        const value = valueOf(terms);
        return places.map((place) => [place, value] as const);
      }),
    );
  return {
    cases: [...new Set(differences.flatMap(({ terms }) => terms.map(([, each]) => each)))],
    greeks: (outcomes: Outcomes): BalanceSheetGreeks =>
      mapValues(MEASURES, ({ series, of }) => ({
        ...gathered((terms) => sum(terms.map(([weight, each]) => weight * of(outcomeIn(outcomes, each))))),
        standardErrors: gathered((terms) => {
          const values = new Float64Array(count);
          for (const [weight, each] of terms)
            if (series)
              outcomeIn(outcomes, each).series?.[series].forEach((value, s) => (values[s] += weight * value));
          return estimateMean(values, drawSize).standardError;
        }),
      })),
  };
}

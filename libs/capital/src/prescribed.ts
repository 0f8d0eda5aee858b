// The shocks that a regime prescribes for what a book holds. A risk that it does not run has none.
import type { Smoothing, SpotShock } from '#market';
import type { Entity } from './entity.js';
import type { Hedge } from './hedges.js';
import type { Rules } from './regimes/index.js';
import { shockedVolatility, type Exposure, type Shock, type VolatilityShock } from './shock.js';

export interface PrescribedShock {
  /** Such as `interest.up`, `equity.type1`, `currency.USD.down` or `mortality`. */
  readonly key: string;
  readonly module: 'market' | 'life';
  readonly shock: Shock;
}

export interface Holdings {
  /** In the order of the indices. One that neither a policy nor a hedge holds is not `exposed`. */
  readonly indices: readonly (Exposure & { readonly exposed: boolean })[];
  readonly hedges: readonly Hedge[];
  /** Foreign ones only. */
  readonly currencies: readonly string[];
  /** That of a model of rates, if there is one. */
  readonly rateVolatility?: number;
  /** The mean term of the policies. */
  readonly years: number;
  /** Whether the curve says how it was extrapolated. */
  readonly convergesToUfr: boolean;
}

type Keyed = Omit<PrescribedShock, 'module'>;

function smoothingOf(rules: Rules): Smoothing {
  const [[previousLiquidTerm], ...rows] = rules.table('interest.liquidWeights');
  return {
    alpha: rules.number('interest.convergence'),
    firstSmoothingPoint: rows.at(0)?.[0] ?? previousLiquidTerm,
    previousLiquidTerm,
    weights: rows.map(([term, weight]) => [term, weight]),
  };
}

function rateShock(rules: Rules, direction: 'up' | 'down', { convergesToUfr }: Holdings): Keyed {
  const key = `interest.${direction}`;
  const table = (part: string) => (rules.has(`${key}.${part}`) ? rules.table(`${key}.${part}`) : undefined);
  for (const rule of [`${key}.formula`, `${key}.shortFloor`]) rules.follow(rule);
  rules.follow('interest.lastLiquidForward');
  const ufrShift = rules.optional('interest.ufrShift');
  const spot: SpotShock = {
    direction,
    relative: rules.table(key),
    absolute: table('absolute'),
    leastMove: rules.optional(`${key}.leastMove`),
    floor: table('floor'),
    ufrShift,
    smoothing: ufrShift === undefined || convergesToUfr ? undefined : smoothingOf(rules),
  };
  return { key, shock: { curve: { spot } } };
}

function symmetricAdjustment(rules: Rules, { symmetricAdjustment: given }: Entity, type: string): number {
  const { adjustmentCategories, adjustmentPublisher } = rules.structure;
  const category = adjustmentCategories?.[type] ?? type;
  const value = typeof given === 'object' ? (given as Record<string, number | undefined>)[category] : given;
  if (value !== undefined) return value * (rules.optional(`equity.${type}.adjustmentShare`) ?? 1);
  rules.require(
    adjustmentCategories ? `entity.symmetricAdjustment.${category}` : 'entity.symmetricAdjustment',
    `${adjustmentPublisher} publishes it each month. ` +
      'Give it as a decimal, or 0 for the unadjusted fall in equity',
  );
  return 0;
}

/** It is enough to give either the relative stress or the added one. */
function volatilityShock(rules: Rules, key: string): VolatilityShock {
  const isAdded = rules.isGiven(`${key}Added`);
  return {
    relative: isAdded && !rules.isGiven(key) ? [] : rules.byTerm(key),
    added: isAdded ? rules.byTerm(`${key}Added`) : [],
  };
}

/** Each currency shock's key, and the factor on each of the currencies that it moves. */
export function currencyMoves(rules: Rules, currencies: readonly string[]) {
  const together = rules.structure.currencies === 'together';
  const sets = together && currencies.length > 0 ? [currencies] : currencies.map((code) => [code]);
  return sets.flatMap((codes) =>
    Object.entries({ up: 1 + rules.number('currency.rise'), down: 1 - rules.number('currency.fall') }).map(
      ([direction, factor]) => ({
        key: `currency.${together ? 'all' : codes[0]}.${direction}`,
        codes,
        factor,
      }),
    ),
  );
}

function marketShocks(rules: Rules, entity: Entity, holdings: Holdings): Keyed[] {
  const { indices, hedges, currencies } = holdings;
  const shocks = [rateShock(rules, 'up', holdings), rateShock(rules, 'down', holdings)];
  function move(key: string, reaches: (index: Exposure) => boolean, size: () => number) {
    if (!indices.some((index) => index.exposed && reaches(index))) return;
    const factor = 1 + size();
    shocks.push({ key, shock: { levels: indices.map((index) => (reaches(index) ? factor : 1)) } });
  }

  for (const type of rules.structure.equityTypes)
    move(
      `equity.${type}`,
      (index) => index.equityType === type,
      () => -rules.number(`equity.${type}.fall`) - symmetricAdjustment(rules, entity, type),
    );
  move(
    'property',
    (index) => index.class === 'property',
    () => -rules.number('property.fall'),
  );

  const qualities = [...indices.filter(({ exposed }) => exposed), ...hedges]
    .flatMap((held) => ('creditQuality' in held ? (held.creditQuality ?? []) : []))
    .filter((quality) => quality !== 'government');
  // Solvency II has one row for its last two steps.
  const rowOf = (quality: number | string) =>
    rules.table(rules.has(`spread.${quality}`) ? `spread.${quality}` : 'spread.5');
  if (qualities.length > 0)
    shocks.push({
      key: 'spread',
      shock: { spread: Object.fromEntries(qualities.map((quality) => [quality, rowOf(quality)])) },
    });

  for (const { key, codes, factor } of currencyMoves(rules, currencies))
    shocks.push({ key, shock: { currencies: Object.fromEntries(codes.map((code) => [code, factor])) } });

  if (!rules.structure.volatilityShocks) return shocks;
  const reaches = indices.map((index) => index.class === 'equity');
  if (indices.some((index, i) => index.exposed && reaches[i]))
    shocks.push({
      key: 'equity.volatility',
      shock: { impliedVolatility: { ...volatilityShock(rules, 'equity.volatility'), reaches } },
    });
  const { rateVolatility: sigma, years } = holdings;
  if (sigma)
    shocks.push({
      key: 'interest.volatility',
      shock: {
        rateVolatility:
          shockedVolatility(volatilityShock(rules, 'interest.volatility'), sigma, years) / sigma,
      },
    });
  return shocks;
}

function lifeShocks(rules: Rules): Keyed[] {
  const part = (name: string): number => rules.number(`catastrophe.${name}`);
  const byKey: Record<string, Shock['assumptions']> = {
    mortality: { mortality: { factor: 1 + rules.number('mortality.rise') } },
    longevity: {
      mortality: {
        factor: 1 - rules.number('longevity.fall'),
        improvement: rules.optional('longevity.improvement'),
      },
    },
    'lapse.up': { lapse: { factor: 1 + rules.number('lapse.rise') } },
    'lapse.down': {
      lapse: { factor: 1 - rules.number('lapse.fall'), largestFall: rules.optional('lapse.largestFall') },
    },
    expense: {
      expenses: {
        factor: 1 + rules.number('expense.rise'),
        inflation: rules.number('expense.inflation'),
        inflationShare: rules.optional('expense.inflationShare'),
      },
    },
    catastrophe: {
      mortality:
        rules.structure.catastrophe === 'pandemic'
          ? {
              pandemic: {
                months: part('months'),
                multiple: part('multiple'),
                slope: part('slope'),
                intercept: part('intercept'),
                least: part('least'),
                most: part('most'),
              },
            }
          : { catastrophe: part('rise') },
    },
  };
  return Object.entries(byKey).map(([key, assumptions]) => ({ key, shock: { assumptions } }));
}

/** Mass lapse is not among them: it needs no projection beyond the base's. */
export const prescribedShocks = (rules: Rules, entity: Entity, holdings: Holdings): PrescribedShock[] => [
  ...marketShocks(rules, entity, holdings).map((each) => ({ ...each, module: 'market' as const })),
  ...lifeShocks(rules).map((each) => ({ ...each, module: 'life' as const })),
];

/** The keys under which business that is modelled elsewhere can give a loss. `CODE` stands for any currency. */
export function shockKeys(rules: Rules): Record<PrescribedShock['module'], string[]> {
  const { equityTypes, volatilityShocks, lapse } = rules.structure;
  return {
    market: [
      'interest.up',
      'interest.down',
      ...equityTypes.map((type) => `equity.${type}`),
      'property',
      'spread',
      ...currencyMoves(rules, ['CODE']).map(({ key }) => key),
      ...(volatilityShocks ? ['equity.volatility', 'interest.volatility'] : []),
    ],
    life: [
      'mortality',
      'longevity',
      ...(lapse === 'worst' ? ['lapse.up', 'lapse.down'] : ['lapse.level']),
      'lapse.mass',
      'expense',
      'catastrophe',
    ],
  };
}

// The shocks that a regime prescribes for what a book holds. A risk that it does not run has none.
import type { SpotShock } from '#market';
import type { Entity } from './entity.js';
import type { Hedge } from './hedges.js';
import type { Rules } from './regimes/index.js';
import { spreadRow, type Exposure, type Shock } from './shock.js';

export interface PrescribedShock {
  /** Such as `interest.up`, `equity.type1`, `currency.USD.down` or `mortality`. */
  readonly key: string;
  readonly shock: Shock;
}

export interface Holdings {
  /** In the order of the indices. One that neither a policy nor a hedge holds is not `exposed`. */
  readonly indices: readonly (Exposure & { readonly exposed: boolean })[];
  readonly hedges: readonly Hedge[];
  /** Foreign ones only. */
  readonly currencies: readonly string[];
  readonly stochasticRates: boolean;
  /** Whether the curve has an ultimate forward rate that a shock can move. */
  readonly convergesToUfr: boolean;
}

function rateShock(rules: Rules, direction: 'up' | 'down', { convergesToUfr }: Holdings): PrescribedShock {
  const key = `interest.${direction}`;
  const table = (part: string) => (rules.has(`${key}.${part}`) ? rules.table(`${key}.${part}`) : undefined);
  for (const rule of [`${key}.formula`, `${key}.shortFloor`]) rules.follow(rule);
  if (convergesToUfr) rules.follow('interest.lastLiquidForward');
  const spot: SpotShock = {
    direction,
    relative: rules.table(key),
    absolute: table('absolute'),
    leastMove: rules.optional(`${key}.leastMove`),
    floor: table('floor'),
    ufrShift: convergesToUfr ? rules.optional('interest.ufrShift') : undefined,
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

function marketShocks(rules: Rules, entity: Entity, holdings: Holdings): PrescribedShock[] {
  const { indices, hedges, currencies } = holdings;
  const shocks = [rateShock(rules, 'up', holdings), rateShock(rules, 'down', holdings)];
  function move(
    key: string,
    part: 'levels' | 'volatilities',
    reaches: (index: Exposure) => boolean,
    size: () => number,
  ) {
    if (!indices.some((index) => index.exposed && reaches(index))) return;
    const factor = 1 + size();
    shocks.push({ key, shock: { [part]: indices.map((index) => (reaches(index) ? factor : 1)) } });
  }

  for (const type of rules.structure.equityTypes)
    move(
      `equity.${type}`,
      'levels',
      (index) => index.equityType === type,
      () => -rules.number(`equity.${type}.fall`) - symmetricAdjustment(rules, entity, type),
    );
  move(
    'property',
    'levels',
    (index) => index.class === 'property',
    () => -rules.number('property.fall'),
  );

  const rows = [...indices.filter(({ exposed }) => exposed), ...hedges]
    .flatMap((held) => ('creditQuality' in held ? (held.creditQuality ?? []) : []))
    .filter((quality) => quality !== 'government')
    .map(spreadRow);
  if (rows.length > 0)
    shocks.push({
      key: 'spread',
      shock: { spread: Object.fromEntries(rows.map((row) => [row, rules.table(`spread.${row}`)])) },
    });

  const together = rules.structure.currencies === 'together';
  for (const codes of together && currencies.length > 0 ? [currencies] : currencies.map((code) => [code]))
    for (const [direction, size] of [
      ['up', rules.number('currency.rise')],
      ['down', -rules.number('currency.fall')],
    ] as const)
      shocks.push({
        key: `currency.${together ? 'all' : codes[0]}.${direction}`,
        shock: { currencies: Object.fromEntries(codes.map((code) => [code, 1 + size])) },
      });

  if (!rules.structure.volatilityShocks) return shocks;
  move(
    'equity.volatility',
    'volatilities',
    (index) => index.class === 'equity',
    () => rules.number('equity.volatility'),
  );
  if (holdings.stochasticRates)
    shocks.push({
      key: 'interest.volatility',
      shock: { rateVolatility: 1 + rules.number('interest.volatility') },
    });
  return shocks;
}

function lifeShocks(rules: Rules): PrescribedShock[] {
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
  ...marketShocks(rules, entity, holdings),
  ...lifeShocks(rules),
];

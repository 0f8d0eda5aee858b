// The risk factors: what each one moves, and how it is distributed.
import { expm1, log, log1p, normalCdf } from '#numerics';
import type { AssumptionShock } from '#policy';
import type { Distribution } from './schema.js';

/** A `relative` move of 0.1 multiplies by 1.1. One that is `added` adds. A `share` is from 0 to 1. A `state` replaces. */
export type Unit = 'relative' | 'added' | 'share' | 'state';

/** The groups of factors that are set against the standard formula, in order. */
export const RISKS = {
  interest: 'Interest rate',
  equity: 'Equity',
  volatility: 'Volatility',
  property: 'Property',
  spread: 'Bond indices and spread',
  currency: 'Currency',
  mortality: 'Mortality and longevity',
  lapse: 'Lapse',
  expense: 'Expense',
  catastrophe: 'Catastrophe',
} as const;
export type RiskName = keyof typeof RISKS;

export const LIFE_RISKS: readonly RiskName[] = ['mortality', 'lapse', 'expense', 'catastrophe'];

/** Those that any book can have. `most` bounds an added move, to catch a percentage written for a decimal. */
export const COMMON_FACTORS = {
  'rates.level': { label: 'Curve: level', unit: 'added', risk: 'interest', most: 0.25 },
  'rates.slope': { label: 'Curve: slope', unit: 'added', risk: 'interest', most: 0.25 },
  'rates.bend': { label: 'Curve: bend', unit: 'added', risk: 'interest', most: 0.25 },
  rateVolatility: { label: 'Volatility of rates', unit: 'relative', risk: 'interest' },
  volatility: { label: 'Volatility', unit: 'relative', risk: 'volatility' },
  mortality: { label: 'Mortality: level', unit: 'relative', risk: 'mortality' },
  improvement: { label: 'Mortality: trend', unit: 'added', risk: 'mortality', most: 0.25 },
  catastrophe: { label: 'Catastrophe', unit: 'share', risk: 'catastrophe' },
  lapse: { label: 'Lapses', unit: 'relative', risk: 'lapse' },
  massLapse: { label: 'Mass lapse', unit: 'share', risk: 'lapse' },
  expenses: { label: 'Expenses', unit: 'relative', risk: 'expense' },
  inflation: { label: 'Expense inflation', unit: 'added', risk: 'expense', most: 0.25 },
} as const;

export interface Factor {
  readonly name: string;
  readonly label: string;
  readonly unit: Unit;
  readonly risk: RiskName;
  readonly kind: keyof typeof COMMON_FACTORS | 'index' | 'state' | 'regime' | 'currency';
  /** The place of its index, or its currency's code. A volatility with neither is every index's. */
  readonly index?: number;
  readonly currency?: string;
  readonly most?: number;
  /** Its value if nothing happens. An index then earns the forward rates. */
  readonly neutral: number;
  /** Only for one that is drawn, and not from an index's model. */
  readonly distribution?: Distribution;
}

/** The scale on which a factor is spread out and fitted. */
export const coordinateOf = ({ unit }: Factor, value: number): number =>
  unit === 'relative' ? log1p(value) : value;

export const valueAtCoordinate = ({ unit }: Factor, coordinate: number): number =>
  unit === 'relative' ? expm1(coordinate) : coordinate;

/** The move at a standard normal score. It rises with the score. */
export function moveAtScore({ unit }: Factor, distribution: Distribution, score: number): number {
  if ('sd' in distribution) {
    const { sd } = distribution;
    return unit === 'relative' ? expm1(sd * score - (sd * sd) / 2) : sd * score;
  }
  // An event's size has the beta law with a = 1 and that mean: nearly exponential, but never above 1.
  const { probability, mean } = distribution;
  const beyond = normalCdf(-score) / probability;
  return beyond >= 1 ? 0 : -expm1((log(beyond) * mean) / (1 - mean));
}

const MOST_RELATIVE = 10;

/** Why a move that the user gives cannot be. */
export function moveFault({ unit, kind, most = Infinity }: Factor, value: number): string | undefined {
  if (kind === 'regime') return value === 1 || value === 2 ? undefined : 'must be 1 or 2';
  if (unit === 'state') return value >= 0 ? undefined : 'must not be negative';
  if (unit === 'share') return value >= 0 && value <= 1 ? undefined : 'must be a share from 0 to 1';
  if (unit === 'added')
    return Math.abs(value) <= most ? undefined : `must be a decimal from ${-most} to ${most}`;
  return value > -1 && value <= MOST_RELATIVE
    ? undefined
    : `must be a relative change above -1 and up to ${MOST_RELATIVE}, such as -0.3 for a fall of 30%`;
}

/** What the factors' values do. Lists follow the order of the indices. */
export interface Move {
  /** An index that is derived from the rates has none. */
  readonly logReturns: (number | undefined)[];
  readonly states: (number | undefined)[];
  readonly volatilities: number[];
  readonly logCurrencies: Map<string | undefined, number>;
  readonly rateVolatility: number;
  /** Added to the zero rates at 1, 10 and 30 years. */
  readonly keyRates: readonly [number, number, number];
  readonly assumptions: AssumptionShock;
  readonly massLapse: number;
}

export function moveOf(factors: readonly Factor[], values: readonly number[], indices: number): Move {
  const [logReturns, states]: Move['states'][] = [[], []];
  const logCurrencies: Move['logCurrencies'] = new Map();
  const volatilities = Array<number>(indices).fill(1);
  const common: Partial<Record<Factor['kind'], number>> = {};
  factors.forEach(({ kind, index, currency }, k) => {
    if (currency !== undefined) logCurrencies.set(currency, log1p(values[k]));
    else if (index === undefined) common[kind] = values[k];
    else if (kind === 'index') logReturns[index] = log1p(values[k]);
    else if (kind === 'volatility') volatilities[index] = 1 + values[k];
    else states[index] = values[k];
  });
  const { 'rates.level': level = 0, 'rates.slope': slope = 0, 'rates.bend': bend = 0 } = common;
  const { mortality = 0, improvement, catastrophe, lapse, expenses = 0, inflation, volatility = 0 } = common;
  return {
    logReturns,
    states,
    logCurrencies,
    volatilities: volatilities.map((own) => own * (1 + volatility)),
    rateVolatility: 1 + (common.rateVolatility ?? 0),
    keyRates: [level - slope - bend / 2, level + bend, level + slope - bend / 2],
    assumptions: {
      ...((mortality || improvement || catastrophe) && {
        mortality: { factor: 1 + mortality, improvement, catastrophe },
      }),
      ...(lapse && { lapse: { factor: 1 + lapse } }),
      ...((expenses || inflation) && { expenses: { factor: 1 + expenses, inflation } }),
    },
    massLapse: common.massLapse ?? 0,
  };
}

/** The move of the zero rate for a term: linear between the key rates, and flat outside them. */
export function rateShift({ keyRates: [short, middle, long] }: Move, years: number): number {
  if (years <= 10) return short + ((middle - short) * Math.max(0, years - 1)) / 9;
  return middle + ((long - middle) * Math.min(20, years - 10)) / 20;
}

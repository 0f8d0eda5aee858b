import type { Entity, Regime } from '#capital';
import type { Movement } from '#projection';
import type { CapitalBasis } from '../capital/basis.js';
import type { MarketBasis } from '../market/basis.js';
import type { PortfolioBasis } from '../portfolio/basis.js';
import type { SimulatedBasis } from '../scenarios/basis.js';
import type { BookAssumptionsSpec } from '../schemas/assumptions-spec.js';
import type { CurveSpec } from '../schemas/curve-spec.js';
import type { Solvency } from './figures.js';

export const TIERS = ['tier1', 'restrictedTier1', 'tier2', 'tier3'] as const;

export type Curves = Pick<MarketBasis, 'curve' | 'basicCurve'>;

/** What happens in one year of a path, and the market at its end. Lists follow the order of the indices. */
export interface PlanYear {
  /** The factors by which the year multiplies each index, in its own currency, and each foreign currency. */
  readonly growth: readonly number[];
  readonly currencies: Readonly<Record<string, number>>;
  readonly otherAssets?: number;
  readonly curves: Curves;
  /** What a specification must say to give those curves. */
  readonly quoted: { readonly curve: CurveSpec; readonly volatilityAdjustment?: number };
  /** Multiples of today's. */
  readonly volatilities: readonly number[];
  readonly rateVolatility: number;
  readonly symmetricAdjustment: Entity['symmetricAdjustment'];
  readonly experience: Readonly<Record<'mortality' | 'lapses' | 'expenses' | 'massLapse', number>>;
  readonly sales: number;
  readonly dividends: number;
  readonly raised: Readonly<Record<(typeof TIERS)[number], number>>;
}

export interface PlanPath {
  readonly name: string;
  readonly hedging: 'as-listed' | 'run-off' | 'renewed';
  /** Element t − 1 is year t. */
  readonly years: readonly PlanYear[];
}

/** A year of a path's book: what passed in it, and what is left at its end. */
export interface RolledYear {
  /** At the end of each month, from 0. */
  readonly movements: Readonly<Record<Movement, readonly number[]>>;
  /** The rows that each block of the stored books has become. */
  readonly rows: readonly number[];
  /** By months to run: the rows, and the policies that they stand for. */
  readonly rowsByTerm: readonly number[];
  readonly countsByTerm: readonly number[];
  /** The money in each index. */
  readonly held: readonly number[];
  /** How many times two cohorts were joined. */
  readonly merges: number;
  /** The months of the year in which any policy's term still ran. */
  readonly monthsOpen: number;
}

export interface PlanBasis {
  readonly today: CapitalBasis & { readonly scenarios: SimulatedBasis };
  readonly paths: readonly PlanPath[];
  readonly coverLevel: number;
  readonly cohorts: number;
  readonly debtCoupon: number;
  readonly overheads?: BookAssumptionsSpec['overheads'];
  readonly newBusiness?: { readonly portfolio: PortfolioBasis; readonly acquisitionExpense: number };
  readonly regimeChange?: { readonly regime: Regime; readonly year: number };
  readonly assumed: readonly string[];

  // Each stage adds what it finds.
  /** By path, and year from 1. */
  readonly rolled?: readonly (readonly RolledYear[])[];
  /** Today's, and then each path's years in turn. */
  readonly assessed: readonly Solvency[];
  /** The capital run that is under way. */
  readonly current?: CapitalBasis;
  readonly warnings: readonly string[];
}

export type RolledBasis = PlanBasis & Required<Pick<PlanBasis, 'rolled'>>;

/** A path, from 0, and the end of one of its years. Year 0 is today. */
export interface YearEnd {
  readonly path: number;
  readonly year: number;
}

export const yearsOf = ({ paths }: PlanBasis): number => paths[0].years.length;

/** A year end's place in `assessed`. */
export const placeOf = (basis: PlanBasis, { path, year }: YearEnd): number =>
  year && path * yearsOf(basis) + year;

export const yearEndAt = (basis: PlanBasis, place: number): YearEnd =>
  place === 0
    ? { path: 0, year: 0 }
    : { path: Math.floor((place - 1) / yearsOf(basis)), year: ((place - 1) % yearsOf(basis)) + 1 };

/** The same day some years on. The end of February stays its end. */
export function yearsAfter(date: string, years: number): string {
  const [year, month, day] = date.split('-').map(Number);
  const lastDay = (of: number): number => new Date(Date.UTC(of, month, 0)).getUTCDate();
  const later = day === lastDay(year) ? lastDay(year + years) : day;
  return new Date(Date.UTC(year + years, month - 1, later)).toISOString().slice(0, 10);
}

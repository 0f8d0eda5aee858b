import type { FigureSums, GreekSums } from '#projection';
import type { ValuationBasis } from './basis.js';

const GREEKS = ['delta', 'gamma', 'vega', 'rho'] as const;
export type Greek = (typeof GREEKS)[number];

/** By index, or for rho by tenor. */
export type GreekValues = Partial<Record<Greek, Record<string, number>>>;
export type Greeks = GreekValues & { standardErrors: GreekValues };

export interface GreekName {
  readonly greek: Greek;
  readonly key: string;
  /** Its place among the kernel's figures for that Greek. */
  readonly place: number;
}

/** Every Greek of the run, in the order of its partials. A scenario file has no volatility to move, and so no vega. */
export function greekNames({ greeks, market, scenarios }: ValuationBasis): GreekName[] {
  if (!greeks) return [];
  const indices = market.indices.map(({ name }) => name);
  const keys = {
    delta: indices,
    gamma: greeks.gamma ? indices : [],
    vega: 'reading' in scenarios ? [] : indices,
    rho: greeks.tenors.map(String),
  };
  return GREEKS.flatMap((greek) => keys[greek].map((key, place) => ({ greek, key, place })));
}

export const pickGreeks = (names: readonly GreekName[], sums: GreekSums | undefined): FigureSums[] =>
  sums ? names.map(({ greek, place }) => sums[greek][place]) : [];

export const greekColumns = (names: readonly GreekName[]): string[] =>
  names.flatMap(({ greek, key }) => [`${greek}.${key}`, `${greek}.${key}.standardError`]);

export function greeksOf(
  names: readonly GreekName[],
  estimates: readonly { mean: number; standardError: number }[],
): Greeks {
  const gather = (field: 'mean' | 'standardError'): GreekValues => {
    const entries = (greek: Greek) =>
      names.flatMap((name, i) => (name.greek === greek ? [[name.key, estimates[i][field]] as const] : []));
    return Object.fromEntries(
      GREEKS.filter((greek) => entries(greek).length > 0).map((greek) => [
        greek,
        Object.fromEntries(entries(greek)),
      ]),
    );
  };
  return { ...gather('mean'), standardErrors: gather('standardError') };
}

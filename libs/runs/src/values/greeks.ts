import { estimateMean } from '#numerics';
import type { FigureSums, GreekSums } from '#projection';
import { mapValues } from '../common/records.js';
import type { ValuationBasis } from './basis.js';

const GREEKS = ['delta', 'gamma', 'vega', 'rho'] as const;
export type Greek = (typeof GREEKS)[number];

/** By index, or for rho by tenor. */
export type GreekValues = Partial<Record<Greek, Record<string, number>>>;
export type Greeks = GreekValues & { standardErrors: GreekValues };

export interface GreekName {
  readonly greek: Greek;
  readonly key: string;
  /** Such as `delta.equity`: its name in partials and in the table of policies. */
  readonly column: string;
  /** Its place among the kernel's figures for that Greek. */
  readonly place: number;
}

/** Every Greek of the run. A scenario file has no volatility to move, and so no vega. */
export function greekNames({ greeks, market, scenarios }: ValuationBasis): GreekName[] {
  if (!greeks) return [];
  const indices = market.indices.map(({ name }) => name);
  const keys = {
    delta: indices,
    gamma: greeks.gamma ? indices : [],
    vega: 'reading' in scenarios ? [] : indices,
    rho: greeks.tenors.map(String),
  };
  return GREEKS.flatMap((greek) =>
    keys[greek].map((key, place) => ({ greek, key, column: `${greek}.${key}`, place })),
  );
}

export const pickGreeks = (
  names: readonly GreekName[],
  sums: GreekSums | undefined,
): Record<string, FigureSums> =>
  Object.fromEntries(sums ? names.map(({ greek, place, column }) => [column, sums[greek][place]]) : []);

/** `series` holds each Greek's value in each scenario, under its column. */
export function greeksOf(
  names: readonly GreekName[],
  series: Readonly<Record<string, Float64Array>>,
  drawSize: number,
): Greeks {
  const estimates = mapValues(series, (values) => estimateMean(values, drawSize));
  const gather = (field: 'mean' | 'standardError'): GreekValues => {
    const entries = (greek: Greek) =>
      names.flatMap((name) =>
        name.greek === greek ? [[name.key, estimates[name.column][field]] as const] : [],
      );
    return Object.fromEntries(
      GREEKS.filter((greek) => entries(greek).length > 0).map((greek) => [
        greek,
        Object.fromEntries(entries(greek)),
      ]),
    );
  };
  return { ...gather('mean'), standardErrors: gather('standardError') };
}

import { formatCount } from './wording.js';

/** A warning, if fewer than `fewest` of the `count` outcomes lie beyond the VaR at some of the levels. */
export function thinTailWarnings(
  levels: readonly number[],
  count: number,
  fewest: number,
  noun: string,
): string[] {
  const thin = levels.filter((level) => (1 - level) * count < fewest - 1e-9);
  if (thin.length === 0) return [];
  const needed = Math.ceil(fewest / (1 - Math.max(...thin)) - 1e-6);
  return [
    `Fewer than ${fewest} ${noun} lie beyond the VaR at ${thin.join(', ')}; use more ${noun}. ` +
      `With under ${formatCount(needed)}, the tail is too thin for its VaR, its CTE or their errors to be trusted.`,
  ];
}

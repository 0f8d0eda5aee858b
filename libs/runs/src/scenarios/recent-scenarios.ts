// Every band of policies needs the same scenarios, so a thread keeps those of the run in hand.
import type { ScenarioSet, ScenarioSource } from '#market';
import type { ScenarioBasis } from './basis.js';

/** Room for 1,024 scenarios of five indices over thirty years, with their tangents. */
const MOST_DOUBLES = 1 << 22;

let recent = { key: '', blocks: new Map<string, ScenarioSet>(), doubles: 0 };

const doublesOf = ({ deflators, levels, rates, volatilityTangents = [] }: ScenarioSet): number =>
  [deflators, ...levels, rates?.state, ...volatilityTangents].reduce(
    (sum, series) => sum + (series?.length ?? 0),
    0,
  );

/** Whether a thread has room for all the run's scenarios. */
export const allKept = ({ scenarios, market, portfolio }: ScenarioBasis): boolean =>
  !('reading' in scenarios) &&
  scenarios.count * (2 * market.indices.length + 1) * (portfolio.longestTermMonths + 1) <= MOST_DOUBLES;

/**
 * `source` must give the basis's own scenarios. Bands go through them in turn, so once there is no room, keeping the
 * first blocks beats keeping the latest.
 */
export function keptBetweenTiles(
  source: ScenarioSource,
  { scenarios, market, portfolio }: ScenarioBasis,
): ScenarioSource {
  if ('reading' in scenarios) return source;
  const months = portfolio.longestTermMonths;
  const key = JSON.stringify([scenarios, market, months]);
  return (first, count, _months, wanted) => {
    if (recent.key !== key) recent = { key, blocks: new Map(), doubles: 0 };
    const place = JSON.stringify([first, count, wanted]);
    const known = recent.blocks.get(place);
    if (known) return known;
    const block = source(first, count, months, wanted);
    if (recent.doubles + doublesOf(block) <= MOST_DOUBLES) {
      recent.blocks.set(place, block);
      recent.doubles += doublesOf(block);
    }
    return block;
  };
}

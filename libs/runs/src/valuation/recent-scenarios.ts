// Every band of policies needs the same scenarios, so a thread keeps those of the run in hand.
import type { ScenarioSet, ScenarioSource } from '#market';

/** Room for a thousand scenarios of five indices over thirty years, with their tangents. */
const MOST_DOUBLES = 4_000_000;

let recent = { key: '', blocks: new Map<string, ScenarioSet>(), doubles: 0 };

const doublesOf = ({ deflators, levels, rates, volatilityTangents = [] }: ScenarioSet): number =>
  [deflators, ...levels, rates?.state, ...volatilityTangents].reduce(
    (sum, series) => sum + (series?.length ?? 0),
    0,
  );

/**
 * `key` must settle every value that `source` gives, and `months` be the most that any tile asks for. Bands go through
 * the scenarios in turn, so once there is no room, keeping the first blocks beats keeping the latest.
 */
export function keptBetweenTiles(source: ScenarioSource, key: string, months: number): ScenarioSource {
  return (first, count, _months, wanted) => {
    if (recent.key !== key) recent = { key, blocks: new Map(), doubles: 0 };
    const place = JSON.stringify([first, count, months, wanted]);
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

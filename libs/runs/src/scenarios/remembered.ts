import type { ScenarioSet, ScenarioSource } from '#market';

const MOST_DOUBLES = 1 << 23;

/** For a shard that values several lists of policies on the same scenarios. None may run beyond `months`. */
export function remembered(source: ScenarioSource, months: number): ScenarioSource {
  const blocks = new Map<string, ScenarioSet>();
  let doubles = 0;
  return (first, count) => {
    const known = blocks.get(`${first} ${count}`);
    if (known) return known;
    const block = source(first, count, months);
    doubles += block.deflators.length * (block.levels.length + 2);
    if (doubles <= MOST_DOUBLES) blocks.set(`${first} ${count}`, block);
    return block;
  };
}

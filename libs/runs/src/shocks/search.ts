// A reverse stress test: the least share of a shock that costs a given amount.
import { NumericalError } from '#errors';
import type { Search } from './basis.js';
import type { ScalableShock } from './schema.js';

const FIRST_TRIALS = 8;
/** Of the loss that is sought. */
const TOLERANCE = 1e-4;
const MOST_TRIALS = 60;

type Trial = Search['tried'][number];

export function scaled<Sizes extends object = ScalableShock>(shock: Sizes, scale: number): Sizes {
  return Object.fromEntries(
    Object.entries(shock).map(([key, size]: [string, number | object]) => [
      key,
      typeof size === 'number' ? size * scale : scaled(size, scale),
    ]),
  ) as Sizes;
}

/** The first trial that reaches the loss, and the one before it. */
function bracketOf({ tried, loss }: Search): [Trial, Trial] | undefined {
  const trials = [{ scale: 0, loss: 0 }, ...tried.toSorted((a, b) => a.scale - b.scale)];
  const place = trials.findIndex((trial) => trial.loss >= loss);
  return place < 0 ? undefined : [trials[place - 1], trials[place]];
}

/** Once the search is over: the scale that costs the loss or, where none does, the one that costs most. */
export function answerOf(search: Search): { scale: number; found: boolean } | undefined {
  if (search.tried.length === 0) return undefined;
  const bracket = bracketOf(search);
  const miss = (trial: Trial): number => Math.abs(trial.loss - search.loss);
  const nearest = (bracket ?? search.tried).reduce((a, b) => (miss(b) < miss(a) ? b : a));
  const found = miss(nearest) <= TOLERANCE * search.loss;
  return found || !bracket ? { scale: nearest.scale, found } : undefined;
}

/** Even steps at first, since the loss need not rise all the way; then a narrow band about the chord's estimate. */
export function nextTrials(search: Search): number[] {
  if (answerOf(search)) return [];
  const bracket = bracketOf(search);
  if (!bracket) return Array.from({ length: FIRST_TRIALS }, (_, i) => (i + 1) / FIRST_TRIALS);
  if (search.tried.length >= MOST_TRIALS)
    throw new NumericalError(
      `the reverse stress test "${search.name}" did not settle in ${MOST_TRIALS} trials`,
    );
  const [low, high] = bracket;
  const share = (search.loss - low.loss) / (high.loss - low.loss);
  return [0.9 * share, share, share + 0.1 * (1 - share)].map(
    (at) => low.scale + at * (high.scale - low.scale),
  );
}

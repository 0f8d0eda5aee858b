// What a policy chunk holds of projected policies. A chunk with none has none of these columns.
import type { History, Policy } from '#policy';

export type HistoryColumn = `history${'Months' | 'States' | 'Levels' | 'Name' | 'Value'}`;

/** In `historyMonths`, a policy that has not been projected. */
const NO_HISTORY = -1;

/** A stored policy stands at its run's valuation date, so all its months are earlier ones. */
export function encodeHistories(
  policies: readonly Policy[],
  place: (word: string) => number,
): Partial<Record<HistoryColumn, number[]>> {
  if (policies.every(({ history }) => !history)) return {};
  const entries = policies.flatMap(({ history }) =>
    history ? [...Object.entries(history.state), ...Object.entries(history.levels)] : [],
  );
  return {
    historyMonths: policies.map(({ history }) => history?.months ?? NO_HISTORY),
    historyStates: policies.map(({ history }) => Object.keys(history?.state ?? {}).length),
    historyLevels: policies.map(({ history }) => Object.keys(history?.levels ?? {}).length),
    historyName: entries.map(([name]) => place(name)),
    historyValue: entries.map(([, value]) => value),
  };
}

/** Call the result once for each policy, in order. */
export function historyDecoder(
  columns: Partial<Record<HistoryColumn, ArrayLike<number>>>,
  words: readonly (string | null)[],
): (i: number) => History | undefined {
  const {
    historyMonths,
    historyStates = [],
    historyLevels = [],
    historyName = [],
    historyValue = [],
  } = columns;
  let entry = 0;
  const next = (length: number): Record<string, number> =>
    Object.fromEntries(
      Array.from({ length }, () => [words[historyName[entry]] as string, historyValue[entry++]]),
    );
  return (i) => {
    const months = historyMonths?.[i] ?? NO_HISTORY;
    if (months === NO_HISTORY) return undefined;
    return { months, earlier: months, state: next(historyStates[i]), levels: next(historyLevels[i]) };
  };
}

import { blackScholes, policy, runInMemory, specOf } from './memory.js';

export const put = (changes = {}) => policy({ livingType: 'maturity', livingBase: 100, ...changes });

/** Strategies by name. */
const named = (strategies) => Object.entries(strategies).map(([name, settings]) => ({ name, ...settings }));

export const hedgingSpec = (
  strategies,
  { index = blackScholes(0.2), market = {}, paths = 1, hedging = {}, ...changes } = {},
) =>
  specOf({
    kind: 'hedging',
    market: { indices: { equity: index }, ...market },
    scenarios: { count: paths },
    hedging: { strategies: named(strategies), ...hedging },
    ...changes,
  });

/** The run, with each strategy's figures under its name. */
export async function hedge(book, strategies, changes = {}, files = {}) {
  const run = await runInMemory(hedgingSpec(strategies, changes), { 'book.csv': book, ...files });
  return {
    ...run,
    ...Object.fromEntries(run.figures.strategies.map((strategy) => [strategy.name, strategy])),
  };
}

export const position = ({ positions }, instrument) =>
  positions.find((held) => held.instrument === instrument);
export const standardError = ({ confidence }) => (confidence.mean[1] - confidence.mean[0]) / 3.92;

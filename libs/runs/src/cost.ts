// What a run will cost, as far as that can be known before it starts.
import type { BookBasis } from './book/basis.js';
import type { Shard } from './parts/shard.js';
import type { PlanBasis } from './projection/basis.js';
import { runKind } from './registry.js';
import { planTiles } from './tiles/plan.js';
import type { RiskBasis } from './value-at-risk/basis.js';

export interface RunCost {
  /** Null for a kind that does not value a book on scenarios. */
  readonly policies: number | null;
  readonly scenarios: number | null;
  /** These three are of the first stage. Work is in policy-scenario-months. */
  readonly shards: number;
  readonly work: number;
  /** The work, as a multiple of valuing the book once on the same scenarios. */
  readonly valuations: number | null;
  /** Work that may follow, and is planned only when the first stage has ended. */
  readonly laterStages: readonly string[];
}

const LATER_STAGES: Partial<Record<string, string>> = {
  'value-at-risk': 'the valuations at the horizon, which are usually most of the work',
  projection: 'the capital today and at each year’s end on each path, which is most of the work',
  calibration: 'refining each fit',
};

function laterStagesOf(kind: string, spec: object): string[] {
  const { reverse, scenarios } = spec as {
    reverse?: unknown[];
    scenarios?: { targetStandardError?: number };
  };
  return [
    LATER_STAGES[kind],
    reverse?.length && 'the search of each reverse stress',
    scenarios?.targetStandardError && 'valuing again on more scenarios, until the target error is met',
  ].filter((stage) => typeof stage === 'string');
}

const workIn = (shards: readonly Pick<Shard, 'work'>[]): number =>
  shards.reduce((sum, { work }) => sum + work, 0);

/** Today's book, for the kinds that have none to explain. */
function bookOf(name: string, basis: unknown): BookBasis | undefined {
  if (name === 'projection') return (basis as PlanBasis).today;
  return name === 'value-at-risk' ? (basis as RiskBasis) : runKind(name).book?.(basis);
}

export function costOf(name: string, spec: object, basis: unknown): RunCost {
  const [shards, book] = [runKind(name).plan(basis), bookOf(name, basis)];
  const work = workIn(shards);
  return {
    policies: book?.portfolio.policies ?? null,
    scenarios: book?.scenarios.count ?? null,
    shards: shards.length,
    work,
    valuations: book ? work / workIn(planTiles(book, 1)) : null,
    laterStages: laterStagesOf(name, spec),
  };
}

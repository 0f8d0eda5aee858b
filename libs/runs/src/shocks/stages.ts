// The stages that the kinds with shocks share: any reverse searches, then the valuation with every case.
import type { ResultSink } from '../common/rows.js';
import { formatCount } from '../common/wording.js';
import type { Shard } from '../tiles/shard.js';
import type { Case, Search, StressBasis } from './basis.js';
import { planCases, type CaseTask } from './batches.js';
import { caseOf } from './cases.js';
import { computeCases, unpack, type Describe } from './compute.js';
import { hedgePositions, lossOf, stressResult, type StressFigures } from './figures.js';
import { CaseJoin, combineCases, type CaseOutcome, type Partials, type PolicyColumns } from './join.js';
import { answerOf, nextTrials, scaled } from './search.js';

/** What another kind values beside the stresses. */
export interface Riders {
  readonly cases: readonly Case[];
  readonly describe?: Describe;
}

const NO_RIDERS: Riders = { cases: [] };

export const isSearching = ({ searches }: StressBasis): boolean =>
  searches.some((search) => !answerOf(search));

const answerTo = (search: Search) => answerOf(search) ?? { scale: 0, found: false };

/** The first is no shock at all, which values the hedges as they stand. */
function casesOf(basis: StressBasis, riders: Riders): Case[] {
  const at = ({ shock }: Search, scale: number): Case => caseOf(basis, scaled(shock, scale));
  if (isSearching(basis))
    return [{}, ...basis.searches.flatMap((search) => nextTrials(search).map((scale) => at(search, scale)))];
  return [
    { byPolicy: true },
    ...riders.cases,
    ...basis.stresses.map((stress) => stress.case),
    ...basis.searches.map((search) => at(search, answerTo(search).scale)),
  ];
}

export const planStage = (basis: StressBasis, riders = NO_RIDERS): Shard<CaseTask>[] =>
  planCases(basis, casesOf(basis, riders), !isSearching(basis));

export const computeStage = (
  basis: StressBasis,
  task: CaseTask,
  data: readonly (readonly Uint8Array[])[],
  riders = NO_RIDERS,
): Uint8Array => computeCases(basis, casesOf(basis, riders), task, data, riders.describe);

async function continueSearches(basis: StressBasis, partials: Partials<CaseTask>): Promise<Search[]> {
  const join = new CaseJoin(basis);
  for await (const { task, partial } of partials) if ('cases' in task) join.add(task, unpack(partial).cases);
  const [base, ...outcomes] = join.finish(casesOf(basis, NO_RIDERS).length);
  let next = 0;
  return basis.searches.map((search) => ({
    ...search,
    tried: [
      ...search.tried,
      ...nextTrials(search).map((scale) => ({ scale, loss: lossOf(outcomes[next++], base) })),
    ],
  }));
}

export interface Stressed {
  readonly figures: StressFigures;
  readonly warnings: string[];
  readonly base: CaseOutcome;
  /** Those of the riders' cases. */
  readonly outcomes: readonly CaseOutcome[];
}

/** `columns` sees the losses of the riders' cases, which must all be kept by policy. */
export async function combineStage<Basis extends StressBasis>(
  basis: Basis,
  partials: Partials<CaseTask>,
  sink: ResultSink,
  riders = NO_RIDERS,
  columns: PolicyColumns = { names: [], of: () => [] },
): Promise<Stressed | { next: Basis }> {
  if (isSearching(basis)) return { next: { ...basis, searches: await continueSearches(basis, partials) } };
  const { stresses, searches, hedges } = basis;
  const firstStress = 1 + riders.cases.length;
  const { valuation, outcomes } = await combineCases(basis, partials, sink, {
    cases: firstStress + stresses.length + searches.length,
    columns: {
      names: [
        ...columns.names,
        ...stresses.flatMap((each) => (each.case.byPolicy ? `loss.${each.name}` : [])),
      ],
      of: (policy) => [
        ...columns.of({ ...policy, losses: policy.losses.slice(1, firstStress) }),
        ...policy.losses.slice(firstStress).map(({ loss }) => loss),
      ],
    },
  });
  if ('next' in valuation) {
    // More scenarios move every loss, so the searches start again.
    const { scenarios } = valuation.next;
    return { next: { ...basis, scenarios, searches: searches.map((search) => ({ ...search, tried: [] })) } };
  }

  const [base] = outcomes;
  const { totals } = valuation.figures;
  const reverse = searches.map((search, i) => {
    const answer = answerTo(search);
    const stress = { name: search.name, shock: scaled(search.shock, answer.scale) };
    const outcome = outcomes[firstStress + stresses.length + i];
    return { ...stressResult(stress, outcome, base, totals), target: search.loss, ...answer };
  });
  const unreached = reverse
    .filter(({ found }) => !found)
    .map(
      ({ name, target, loss }) =>
        `No shock in the reverse stress test "${name}" costs ${formatCount(target)}; the most is ${formatCount(Math.round(loss))}.`,
    );
  return {
    figures: {
      ...valuation.figures,
      stresses: stresses.map((stress, i) => stressResult(stress, outcomes[firstStress + i], base, totals)),
      ...(reverse.length > 0 && { reverse }),
      ...(hedges.length > 0 && { hedges: hedgePositions(hedges, base) }),
    },
    warnings: [...valuation.warnings, ...unreached],
    base,
    outcomes: outcomes.slice(1, firstStress),
  };
}

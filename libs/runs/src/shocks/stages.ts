// The stages that the kinds with shocks share: any reverse searches, then the valuation with every case.
import { formatCount } from '../common/wording.js';
import { cededFlows } from '#capital';
import { mapFlows } from '#policy';
import { statementPart } from '../cash-flows/part.js';
import { evidencePart } from '../evidence/evidence.js';
import { stage } from '../parts/part.js';
import { concludeValuation } from '../values/conclude.js';
import type { Case, Stress, StressBasis } from './basis.js';
import { shockedValuesPart, type PolicyColumns } from './by-policy.js';
import { caseOf } from './cases.js';
import { hedgePositions, lossOf, stressResult, type StressFigures, type StressResult } from './figures.js';
import { greekPoints } from './greek-points.js';
import { outcomeIn, type CaseOutcome } from './join.js';
import { shocksPart } from './part.js';
import { answerOf, nextTrials, scaled } from './search.js';

/** What a kind values beside the stresses: cases that are kept by policy, and the columns that it makes of them. */
export interface ExtraShocks extends PolicyColumns {
  readonly cases: readonly Case[];
}

const NO_EXTRA_SHOCKS: ExtraShocks = { cases: [], names: [], add: () => [] };

export interface Stressed {
  readonly figures: StressFigures;
  readonly warnings: string[];
  readonly base: CaseOutcome;
  /** Those of the extra shocks. */
  readonly outcomes: readonly CaseOutcome[];
}

/** The next trials of the reverse stress tests; undefined once each has its answer. */
export function searchStage<Basis extends StressBasis>(basis: Basis) {
  if (basis.searches.every(answerOf)) return undefined;
  // No shock at all values the hedges as they stand.
  const unshocked: Case = {};
  const trials = basis.searches.map((search) =>
    nextTrials(search).map((scale) => ({ scale, case: caseOf(basis, scaled(search.shock, scale)) })),
  );
  const cases = [unshocked, ...trials.flat().map((trial) => trial.case)];
  return stage({ shocks: shocksPart(basis, cases) }, ({ shocks }) => {
    const lossUnder = (shock: Case): number => lossOf(outcomeIn(shocks, shock), outcomeIn(shocks, unshocked));
    const searches = basis.searches.map((search, i) => ({
      ...search,
      tried: [
        ...search.tried,
        ...trials[i].map((trial) => ({ scale: trial.scale, loss: lossUnder(trial.case) })),
      ],
    }));
    return Promise.resolve({ next: { ...basis, searches } });
  });
}

/** The valuation, the stresses, and each reverse test at its answer. */
export function stressStage<Basis extends StressBasis>(basis: Basis, extra = NO_EXTRA_SHOCKS) {
  const { stresses, searches, hedges } = basis;
  const unshocked: Case = { byPolicy: true };
  const answers = searches.map((search) => {
    const answer = answerOf(search) ?? { scale: 0, found: false };
    const shock = scaled(search.shock, answer.scale);
    return { name: search.name, shock, case: caseOf(basis, shock), target: search.loss, answer };
  });
  const byPolicy = stresses.filter((stress) => stress.case.byPolicy);
  const apart = [...stresses.filter((stress) => !stress.case.byPolicy), ...answers];
  const columns: PolicyColumns = {
    names: [...extra.names, ...byPolicy.map(({ name }) => `loss.${name}`)],
    describe: extra.describe,
    add: (policy) => [...extra.add(policy), ...byPolicy.map((stress) => policy.lossUnder(stress.case).loss)],
  };
  const greeks = greekPoints(basis);
  const parts = {
    values: shockedValuesPart(
      basis,
      [unshocked, ...extra.cases, ...byPolicy.map((stress) => stress.case)],
      columns,
    ),
    evidence: evidencePart(basis),
    statement: statementPart(basis),
    greeks: shocksPart(basis, greeks.cases),
    shocks: shocksPart(
      basis,
      apart.map((stress) => stress.case),
    ),
  };

  return stage(parts, async (joined, sink): Promise<Stressed | { next: Basis }> => {
    const valuation = await concludeValuation(basis, joined, sink);
    // More scenarios move every loss, so the searches start again.
    if ('next' in valuation)
      return { next: { ...valuation.next, searches: searches.map((search) => ({ ...search, tried: [] })) } };

    const outcomes = new Map([...joined.values.outcomes, ...joined.shocks]);
    const base = outcomeIn(outcomes, unshocked);
    const resultOf = (stress: Stress): StressResult =>
      stressResult(stress, outcomeIn(outcomes, stress.case), base, valuation.figures.totals);
    const reverse = answers.map(({ target, answer, ...stress }) => ({
      ...resultOf(stress),
      target,
      ...answer,
    }));
    const unreached = reverse
      .filter(({ found }) => !found)
      .map(
        ({ name, target, loss }) =>
          `No shock in the reverse stress test "${name}" costs ${formatCount(target)}; the most is ${formatCount(Math.round(loss))}.`,
      );
    return {
      figures: {
        ...valuation.figures,
        ...(joined.statement &&
          basis.reinsurance && {
            cashFlowStatement: {
              ...joined.statement,
              ceded: cededFlows(
                basis.reinsurance,
                mapFlows(() => 1),
              ),
            },
          }),
        ...greeks.today(joined.greeks),
        stresses: stresses.map((stress, i) => ({ ...resultOf(stress), ...greeks.under(i, joined.greeks) })),
        ...(reverse.length > 0 && { reverse }),
        ...(hedges.length > 0 && { hedges: hedgePositions(hedges, base) }),
      },
      warnings: [...valuation.warnings, ...unreached],
      base,
      outcomes: extra.cases.map((shock) => outcomeIn(outcomes, shock)),
    };
  });
}

// The book is rolled along every path, and then each year end is a capital run of its own.
import type { CapitalBasis } from '../capital/basis.js';
import { capitalStage } from '../capital/stages.js';
import { mapValues } from '../common/records.js';
import type { ResultSink } from '../common/rows.js';
import { stage, type Part } from '../parts/part.js';
import type { Outcome } from '../run-kind.js';
import { yearEndAt, yearsOf, type PlanBasis, type RolledBasis } from './basis.js';
import { conclude } from './conclude.js';
import { solvencyOf } from './figures.js';
import { laterBasis } from './later.js';
import { rollPart } from './roll-part.js';
import { onRolledBook } from './rolled-book.js';

/** A projection keeps no rows: a year's own are those of a capital run on its exported book. */
const NOWHERE: ResultSink = { write: () => Promise.resolve() };

function yearEndStage(basis: RolledBasis, current: CapitalBasis) {
  const at = yearEndAt(basis, basis.assessed.length);
  const name = at.year === 0 ? 'Year 0' : `Year ${at.year} of ${basis.paths[at.path].name}`;
  const capital = capitalStage(current);
  return {
    parts: mapValues(capital.parts as Record<string, Part>, (given): Part => {
      const part: Part = at.year === 0 ? given : onRolledBook(basis, at, given);
      return {
        ...part,
        plan: () => part.plan().map((shard) => ({ ...shard, label: `${name}: ${shard.label}` })),
        join: () => part.join(NOWHERE),
      };
    }),
    async conclude(joined: never): Promise<Outcome<PlanBasis>> {
      const outcome = await capital.conclude(joined, NOWHERE);
      if ('next' in outcome) return { next: { ...basis, current: outcome.next } };
      const fresh = outcome.warnings.filter(
        (warning) => !basis.warnings.some((known) => known.endsWith(warning)),
      );
      const next = {
        ...basis,
        assessed: [...basis.assessed, solvencyOf(outcome.figures)],
        warnings: [...basis.warnings, ...fresh.map((warning) => `${name}: ${warning}`)],
      };
      const isLast = next.assessed.length > basis.paths.length * yearsOf(basis);
      return {
        next: {
          ...next,
          current: isLast ? undefined : laterBasis(next, yearEndAt(basis, next.assessed.length)),
        },
      };
    },
  };
}

export function stageOf(basis: PlanBasis) {
  const { rolled, current } = basis;
  if (!rolled)
    return stage({ rolled: rollPart(basis) }, (joined) =>
      Promise.resolve({ next: { ...basis, ...joined, current: basis.today } }),
    );
  if (current) return yearEndStage({ ...basis, rolled }, current);
  // A stage of its own, so that the last basis holds every year end.
  const done: Part = {
    plan: () => [{ label: 'profit and own funds', work: 1, task: {}, reads: [] }],
    compute: () => ({}),
    join: () => ({ add() {}, finish() {} }),
  };
  return stage({ done }, () => Promise.resolve(conclude({ ...basis, rolled })));
}

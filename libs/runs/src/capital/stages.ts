import { Rules } from '#capital';
import { stage } from '../parts/part.js';
import { stressStage } from '../shocks/stages.js';
import { assess } from './assess.js';
import type { CapitalBasis } from './basis.js';
import { casesOf } from './cases.js';
import { describerOf } from './describe.js';
import type { CapitalFigures } from './figures.js';
import { measure } from './measure.js';
import { ownExpensesPart } from './own-expenses.js';
import { runOffPart } from './run-off/part.js';
import { CapitalTally } from './tally.js';
import { capitalWarnings } from './warnings.js';

/** The stress stage, with the regime's shocks among its cases, and the later years of the risk margin. */
export function capitalStage<Basis extends CapitalBasis>(basis: Basis) {
  const rules = new Rules(basis.regime);
  const cases = casesOf(basis, rules);
  const tally = new CapitalTally(basis, rules, cases);
  const { parts, conclude } = stressStage(basis, {
    cases: cases.all,
    names: tally.names,
    describe: describerOf(basis),
    add: (policy) => tally.add(policy),
  });
  return stage(
    { ...parts, runOff: runOffPart(basis, rules, cases), ownExpenses: ownExpensesPart(basis) },
    async (joined, sink): Promise<{ figures: CapitalFigures; warnings: string[] } | { next: Basis }> => {
      const stressed = await conclude(joined, sink);
      if ('next' in stressed) return stressed;
      const measures = measure(basis, rules, {
        cases,
        tally,
        stressed,
        sampled: joined.runOff,
        ownExpenses: joined.ownExpenses,
      });
      const { capital, warnings } = assess(basis, rules, measures);
      return {
        figures: { ...stressed.figures, capital },
        warnings: [
          ...stressed.warnings,
          ...capitalWarnings(basis, stressed.figures, tally.life),
          ...warnings,
        ],
      };
    },
  );
}

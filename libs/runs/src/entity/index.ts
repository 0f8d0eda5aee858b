import { Rules } from '#capital';
import type { Capital } from '../capital/figures.js';
import { filingInputs } from '../capital/resolve-filing.js';
import { withFindings } from '../common/findings.js';
import { fromParts, type PartTask } from '../parts/from-parts.js';
import { stage, type Part } from '../parts/part.js';
import type { RunKind } from '../run-kind.js';
import { assessEntity, resolveEntity, type EntityBasis } from './resolve.js';
import { entitySpecSchema, type EntitySpec } from './schema.js';

/** Amounts are in the entity's currency. `riskMargin` and `scr` are the book's as it would be alone. */
export type BookInEntity = Record<'name' | 'runId' | 'currency', string> &
  Record<
    | 'exchangeRate'
    | 'accountValue'
    | 'bestEstimate'
    | 'guaranteeValue'
    | 'recoverables'
    | 'riskMargin'
    | 'scr',
    number
  >;

export type EntityFigures = { valuationDate: string; books: BookInEntity[]; capital: Capital };

function figuresOf(basis: EntityBasis): { figures: EntityFigures; warnings: string[] } {
  const { capital, warnings } = assessEntity(basis, new Rules(basis.regime));
  const parameters = new Map(
    [...basis.caveats, ...capital.parameters].map((parameter) => [parameter.key, parameter]),
  );
  const books = basis.books.map(
    ({ name, runId, currency, exchangeRate: rate, measures: { book }, ...alone }) => ({
      name,
      runId,
      currency,
      exchangeRate: rate,
      accountValue: rate * book.accountValue,
      bestEstimate: rate * book.bestEstimate,
      guaranteeValue: rate * alone.guaranteeValue,
      recoverables: rate * book.recoverables,
      riskMargin: rate * alone.riskMargin,
      scr: rate * alone.scr,
    }),
  );
  const used = [...parameters.values()].sort((a, b) => (a.key < b.key ? -1 : 1));
  return {
    figures: { valuationDate: basis.valuationDate, books, capital: { ...capital, parameters: used } },
    warnings,
  };
}

type Assessed = ReturnType<typeof figuresOf>;

/** No policy is valued again, so it is one short shard. */
const booksPart = (basis: EntityBasis): Part<null, Assessed, Assessed> => ({
  plan: () => [{ label: 'the books together', work: 1, task: null, reads: [] }],
  compute: () => figuresOf(basis),
  join() {
    let assessed!: Assessed;
    return { add: (_task, partial) => void (assessed = partial), finish: () => assessed };
  },
});

/** The capital of a whole insurer, from the capital runs of its books. */
export const entity = {
  name: 'entity',
  schema: entitySpecSchema,
  inputs: filingInputs,
  earlierRuns: ({ books }) => books.map(({ run }, i) => ({ path: ['books', i, 'run'], name: run })),
  resolve: withFindings(resolveEntity),
  ...fromParts((basis: EntityBasis) =>
    stage({ books: booksPart(basis) }, ({ books }) => Promise.resolve(books)),
  ),
} satisfies RunKind<EntitySpec, EntityBasis, PartTask>;

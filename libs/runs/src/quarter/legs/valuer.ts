// What the legs of the analysis of change share: their scenarios, and how a list of policies is valued on them.
import { createMarket, forwardCurve, type Market } from '#market';
import { accountValue, guaranteeValueOf, mapFlows, outgoOf, totalByScenario, type Policy } from '#policy';
import { valueTile, type ProjectionBasis, type TileSums, type Variant, type VariantSums } from '#projection';
import type { BookAssumptions } from '../../assumptions/basis.js';
import type { BookBasis } from '../../book/basis.js';
import { marketOf } from '../../market/basis.js';
import { scenariosOf } from '../../scenarios/basis.js';
import { remembered } from '../../scenarios/remembered.js';
import type { PreviousQuarter } from '../basis.js';
import { overheadsByScenario } from './overheads.js';

export type Series = Record<'guaranteeValue' | 'outgo', Float64Array>;

/** Some policies' accounts, and their values in each scenario. */
export type Leg = Series & { readonly accountValue: number };

/** Last quarter's legs use today's random numbers, so that the steps between legs are not lost in noise. */
export function onTodaysNumbers(basis: BookBasis, { book }: PreviousQuarter): BookBasis {
  if ('reading' in book.scenarios || 'reading' in basis.scenarios) return book;
  const { count, seed, sampling, drawSize } = basis.scenarios;
  return { ...book, scenarios: { ...book.scenarios, count, seed, sampling, drawSize } };
}

/** The market that last quarter's expected for today. A file's scenarios cannot be rolled forward, so its curve stays with them. */
export function expectedMarket({ book, months }: PreviousQuarter): Market {
  const market = marketOf(book.market);
  if ('reading' in book.scenarios) return market;
  const indices = book.market.indices.map(({ name }) => name);
  return createMarket({ ...book.market, indices, curve: forwardCurve(market.curve, months / 12) });
}

export const seriesOf = ({ byScenario }: TileSums | VariantSums): Series => ({
  guaranteeValue: totalByScenario(byScenario, guaranteeValueOf),
  outgo: totalByScenario(byScenario, outgoOf),
});

export const plus = (a: Leg, b: Leg): Leg => ({
  accountValue: a.accountValue + b.accountValue,
  guaranteeValue: a.guaranteeValue.map((value, s) => value + b.guaranteeValue[s]),
  outgo: a.outgo.map((value, s) => value + b.outgo[s]),
});

export const accountsOf = (policies: readonly Policy[]): number =>
  policies.reduce((sum, policy) => sum + policy.count * accountValue(policy), 0);

export interface ScenarioRange {
  readonly firstScenario: number;
  readonly scenarioCount: number;
  readonly chunks: readonly Uint8Array[];
}

/** Values policies on one range of a book's scenarios, in one market. */
export class Valuer {
  private readonly tile;

  /** Only one band `bearsOverheads`, which are the whole book's. No policy may run beyond `months`. */
  constructor(
    private readonly book: BookBasis,
    readonly projection: ProjectionBasis,
    { firstScenario, scenarioCount, chunks }: ScenarioRange,
    private readonly bearsOverheads: boolean,
    private readonly months = book.portfolio.longestTermMonths,
  ) {
    const { source } = scenariosOf(book, projection.market, firstScenario, chunks);
    this.tile = {
      scenarios: remembered(source, months),
      firstScenario,
      scenarioCount,
      drawSize: book.scenarios.drawSize,
    };
  }

  /** `rows` holds the cohorts of each row. `outgoByRow` is this range's part of each row's mean. */
  value(rows: readonly (readonly Policy[])[], variants?: readonly Variant[], projection = this.projection) {
    const policies = rows.flat();
    const sums = valueTile({ ...this.tile, policies, variants }, projection);
    const accountValue = accountsOf(policies);
    let next = 0;
    const outgoByRow = rows.map((cohorts) =>
      cohorts.reduce((sum) => {
        const place = next++;
        return sum + outgoOf(mapFlows((flow) => sums.byPolicy[flow][place])) / this.book.scenarios.count;
      }, 0),
    );
    const legOf = (own: TileSums | VariantSums): Leg => ({ ...seriesOf(own), accountValue });
    return { leg: legOf(sums), variants: (sums.variants ?? []).map(legOf), outgoByRow };
  }

  withOverheads(leg: Leg, { overheads }: BookAssumptions, curve?: Variant['curve']): Leg {
    if (!this.bearsOverheads || !overheads) return leg;
    const added = overheadsByScenario(overheads, this.tile, this.projection.market, this.months, curve);
    return { ...leg, outgo: leg.outgo.map((outgo, s) => outgo + added[s]) };
  }
}

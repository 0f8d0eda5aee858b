import type { ProjectionBasis } from '#projection';
import { assumptionsOf, type BookAssumptions } from '../assumptions/basis.js';
import { marketOf } from '../market/basis.js';
import type { Grouping } from '../portfolio/groups.js';
import { byProduct, contractsOf, type WithProducts } from '../products/basis.js';
import type { ScenarioBasis } from '../scenarios/basis.js';

/** A book, its market and its scenarios, with nothing left to look up but chunks. Plain JSON, whose keys may come back in any order. */
export interface BookBasis extends ScenarioBasis, WithProducts {
  readonly valuationDate: string;
  readonly assumptions: BookAssumptions;
  readonly grouping?: Grouping;
  readonly shards?: { readonly policies?: number; readonly scenarios?: number };
}

export const projectionBasisOf = (
  basis: Pick<BookBasis, 'market' | 'assumptions'> & WithProducts,
  contracts = contractsOf(basis),
): ProjectionBasis => ({
  market: marketOf(basis.market),
  assumptionsFor: assumptionsOf(basis.assumptions),
  contractFor: byProduct(contracts),
});

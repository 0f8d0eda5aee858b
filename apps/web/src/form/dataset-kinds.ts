import type { UploadQuery } from '../api/client.js';
import type { Path } from './schema.js';

export type DatasetKind = UploadQuery['kind'];

export const DATASET_KINDS: Record<DatasetKind, string> = {
  portfolio: 'In-force file',
  mortality: 'Mortality table',
  improvement: 'Improvement scale',
  lapse: 'Lapse table',
  curve: 'Yield curve',
  funds: 'Fund map',
  scenarios: 'Scenario set',
  outer: 'Outer scenarios',
  history: 'Index history',
  quotes: 'Option quotes',
  swaptions: 'Swaption volatilities',
  prices: 'Fund prices',
  movements: 'Movements',
  basis: 'Shared basis',
  product: 'Product',
  table: 'Product’s table',
  positions: 'Hedges and other assets',
  parameters: 'Regime’s parameters',
};

/** A specification names a file under the key of its kind. */
export function kindAt(path: Path): DatasetKind | undefined {
  if (path[0] === 'products') return path[2] === 'tables' ? 'table' : 'product';
  if (path[0] === 'hedges' || path[0] === 'assets') return 'positions';
  if (path.includes('parameterFile')) return 'parameters';
  if (path[0] === 'shockedScenarios') return 'scenarios';
  if (path[0] === 'fundPrices') return 'prices';
  if (path.includes('curves')) return 'curve';
  return path.findLast((key): key is DatasetKind => Object.hasOwn(DATASET_KINDS, key));
}

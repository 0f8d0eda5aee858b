import { PairwiseSum } from '#numerics';
import type { Tile } from '../tile.js';
import { asWhole, type Heap } from './heap.js';
import { Keep, Pass, STRIP } from './layout.js';
import { type Destination, rowsOf } from './tile-sums.js';

/** The fields of a `Pass` record that say what to value, as whole numbers. */
export type PassFields = Partial<Record<Pass, number>>;

const kept = (sums?: Float64Array): sums is Float64Array => sums !== undefined && sums.length > 0;

const keepsOf = ({ byPolicy, squares, byScenario, byGroup }: Destination): number =>
  (kept(byPolicy) ? Keep.ByPolicy : 0) |
  (kept(squares) ? Keep.Squares : 0) |
  (kept(byScenario) ? Keep.ByScenario : 0) |
  (kept(byGroup) ? Keep.ByGroup : 0);

/** The sums of a tile's policies in one market, joined in the fixed order. */
export class TilePass {
  readonly record: number;
  /** The destination of each of a policy's sums, and of each row of a strip's sums. */
  private readonly columns: Float64Array[];
  private readonly rows: Float64Array[];
  private readonly policySums: number;
  private readonly stripSums: number;
  private overPolicies = new PairwiseSum();
  private readonly overBlocks = new PairwiseSum();

  constructor(
    private readonly heap: Heap,
    private readonly tile: Tile,
    fields: PassFields,
    figures: readonly Destination[],
    years: readonly Float64Array[],
  ) {
    const { policies, scenarioCount } = tile;
    const draws = figures.filter(({ squares }) => kept(squares)).length;
    const figureRows = figures
      .flatMap(({ byScenario, byGroup }) => [byScenario, byGroup].filter(kept))
      .flatMap((sums) => rowsOf(sums, scenarioCount));
    this.columns = figures.flatMap(({ byPolicy, squares }) => [byPolicy, squares].filter(kept));
    this.rows = [...figureRows, ...years];
    this.policySums = heap.zeros(policies.length * this.columns.length);
    this.stripSums = heap.zeros(this.rows.length * STRIP);

    const all: PassFields = {
      ...fields,
      [Pass.Years]: years.length > 0 ? this.stripSums + figureRows.length * STRIP * 8 : 0,
      [Pass.Figures]: heap.reserve(figures.length * STRIP),
      [Pass.Keeps]: heap.append(figures.map(keepsOf).map(asWhole)),
      [Pass.FigureCount]: figures.length,
      [Pass.GroupCount]: tile.groups?.count ?? 0,
      [Pass.PolicySums]: this.policySums,
      [Pass.PolicySumsSize]: this.columns.length * 8,
      [Pass.Draws]: heap.zeros(policies.length * draws),
      [Pass.DrawsSize]: draws * 8,
      [Pass.DrawMask]: (tile.drawSize ?? 1) - 1,
      [Pass.StripSums]: this.stripSums,
    };
    this.record = heap.append(
      Array.from({ length: Pass.Size }, (_, field: Pass) => asWhole(all[field] ?? 0)),
    );
  }

  closePolicyBlock(): void {
    const sums = this.heap.view(this.stripSums, this.rows.length * STRIP);
    this.overPolicies.add(sums);
    sums.fill(0);
  }

  /** Fills the sums by scenario for the `live` scenarios from `offset` of the tile. */
  closeStrip(offset: number, live: number): void {
    const total = this.overPolicies.total();
    this.overPolicies = new PairwiseSum();
    this.rows.forEach((row, i) => {
      for (let lane = 0; lane < live; lane++) row[offset + lane] = total[i * STRIP + lane];
    });
  }

  closeScenarioBlock(): void {
    const sums = this.heap.view(this.policySums, this.tile.policies.length * this.columns.length);
    this.overBlocks.add(sums);
    sums.fill(0);
  }

  /** Fills the sums by policy. */
  close(): void {
    const sums = this.overBlocks.total();
    const width = this.columns.length;
    this.columns.forEach((column, i) => {
      for (let policy = 0; policy < column.length; policy++) column[policy] = sums[policy * width + i];
    });
  }
}

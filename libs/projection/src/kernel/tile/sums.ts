// The tile's sums, in the kernel's memory and as they are joined in the fixed order.
import { PairwiseSum } from '#numerics';
import { CASH_FLOWS } from '#policy';
import { type FigureSums, SCENARIO_BLOCK, type Tile, type TileSums, type VariantSums } from '../../tile.js';
import { FIGURE, type Routine, routines } from '../code/routine.js';
import { YEAR_FIGURES } from '../program/plan.js';
import { changeIn, figure, type Measure, NET, OUTGO, policyTally, scenarioTally } from '../routines/tally.js';
import type { Calls } from './calls.js';
import type { Heap } from './heap.js';

const VARIANT_SQUARES = ['squares', 'changeSquares', 'outgoChangeSquares'] as const;
/** The most Greeks in one tally, whose sums must stay in registers. */
const TALLIED = 4;

const arrays = <Name extends string>(names: readonly Name[], length: number): Record<Name, Float64Array> =>
  Object.fromEntries(names.map((name) => [name, new Float64Array(length)])) as Record<Name, Float64Array>;

export function emptySums(tile: Tile, indexCount: number, months: number): TileSums {
  const { policies, scenarioCount, greeks, variants, ledger } = tile;
  const grouped = (): Float64Array => new Float64Array((tile.groups?.count ?? 0) * scenarioCount);
  const figures = (length: number): FigureSums[] =>
    Array.from({ length }, () => ({
      ...arrays(['byPolicy', 'squares'], policies.length),
      byScenario: new Float64Array(scenarioCount),
      byGroup: grouped(),
    }));
  return {
    byPolicy: arrays([...CASH_FLOWS, 'squares'], policies.length),
    byScenario: arrays(CASH_FLOWS, scenarioCount),
    byGroup: grouped(),
    ...(tile.flows && { byFlow: tile.flows.map(() => new Float64Array(scenarioCount)) }),
    ...(greeks && {
      greeks: {
        delta: figures(indexCount),
        gamma: figures(greeks.gamma ? indexCount : 0),
        vega: figures(indexCount),
        rho: figures(greeks.tenors.length),
      },
    }),
    ...(tile.yearly && { byYear: arrays(YEAR_FIGURES, Math.ceil(months / 12) * scenarioCount) }),
    ...(ledger && {
      byPeriod: Array.from(
        { length: 2 * ledger.lines.length },
        () => new Float64Array(Math.ceil(months / ledger.months) * scenarioCount),
      ),
    }),
    ...(variants && {
      variants: variants.map(({ byPolicy = true }) => ({
        byPolicy: arrays([...CASH_FLOWS, ...VARIANT_SQUARES], byPolicy ? policies.length : 0),
        byScenario: arrays(CASH_FLOWS, scenarioCount),
        byGroup: grouped(),
        outgoByGroup: grouped(),
      })),
    }),
  };
}

const figures = (count: number): Measure[] => Array.from({ length: count }, (_, i) => figure(i));
const FLOWS = figures(CASH_FLOWS.length);
const OF_BASE = policyTally(FLOWS, [NET]);
const OF_VARIANT = policyTally(FLOWS, [NET, changeIn(NET), changeIn(OUTGO)]);
const ofGreeks = routines((count: number) => policyTally(figures(count), figures(count)));
const flowsByScenario = routines((grouped: number) => scenarioTally(FLOWS, [NET, OUTGO].slice(0, grouped)));
const greeksByScenario = routines((count: number, grouped: boolean) =>
  scenarioTally(figures(count), grouped ? figures(count) : []),
);

/** Where one list of a policy's figures goes: positions among a policy's sums, its open draws and the rows by scenario. */
export interface Tally {
  readonly byPolicy?: { readonly routine: Routine; readonly column: number; readonly draw: number };
  readonly byScenario: Routine;
  readonly row: number;
  readonly groupRow: number;
  readonly rowsOfGroup: number;
}

export class Sums {
  readonly base: Tally;
  readonly variants: readonly Tally[];
  /** Deltas, vegas, rhos and then gammas, a few at a time. */
  readonly greeks: readonly { readonly tally: Tally; readonly offset: number }[];
  /** The addresses of each named flow's sums, and of the first year's. */
  readonly flows: ReadonlyMap<string, number>;
  readonly years: number;
  private readonly columns: Float64Array[] = [];
  private readonly rows: Float64Array[] = [];
  private draws = 0;
  private readonly addresses: Record<'columns' | 'draws' | 'rows', number>;
  private overPolicies = new PairwiseSum();
  private readonly overBlocks = new PairwiseSum();

  constructor(
    private readonly heap: Heap,
    private readonly tile: Tile,
    sums: TileSums,
  ) {
    const groups = (...all: Float64Array[]): Float64Array[] => (tile.groups ? all : []);
    const ofFlows = (
      routine: Routine,
      { byPolicy, byScenario }: TileSums | VariantSums,
      squares: Float64Array[],
      grouped: Float64Array[],
    ): Tally =>
      this.tally(
        { routine, sums: CASH_FLOWS.map((flow) => byPolicy[flow]), squares },
        {
          routine: flowsByScenario(grouped.length),
          book: CASH_FLOWS.map((flow) => byScenario[flow]),
          grouped,
        },
      );
    this.base = ofFlows(OF_BASE, sums, [sums.byPolicy.squares], groups(sums.byGroup));
    this.variants = (sums.variants ?? []).map((variant) =>
      ofFlows(
        OF_VARIANT,
        variant,
        VARIANT_SQUARES.map((name) => variant.byPolicy[name]),
        groups(variant.byGroup, variant.outgoByGroup),
      ),
    );
    const { delta = [], vega = [], rho = [], gamma = [] } = sums.greeks ?? {};
    const greeks = [...delta, ...vega, ...rho, ...gamma];
    this.greeks = Array.from({ length: Math.ceil(greeks.length / TALLIED) }, (_, i) => {
      const few = greeks.slice(i * TALLIED, (i + 1) * TALLIED);
      const each = (name: keyof FigureSums): Float64Array[] => few.map((greek) => greek[name]);
      const tally = this.tally(
        { routine: ofGreeks(few.length), sums: each('byPolicy'), squares: each('squares') },
        {
          routine: greeksByScenario(few.length, tile.groups !== undefined),
          book: each('byScenario'),
          grouped: groups(...each('byGroup')),
        },
      );
      return { tally, offset: i * TALLIED * FIGURE };
    });
    const { byFlow = [], byYear, byPeriod = [] } = sums;
    const firstFlow = this.interleave(byFlow);
    const firstYear = this.interleave(byYear ? YEAR_FIGURES.map((name) => byYear[name]) : byPeriod);

    const count = tile.policies.length;
    const byPolicy = Math.ceil((8 * count * (this.columns.length + this.draws)) / FIGURE) * FIGURE;
    const columns = heap.zeros(byPolicy + this.rows.length * FIGURE);
    this.addresses = { columns, draws: columns + 8 * count * this.columns.length, rows: columns + byPolicy };
    this.flows = new Map(
      tile.flows?.map((name, i) => [name, this.addresses.rows + (firstFlow + i) * FIGURE]),
    );
    this.years = this.addresses.rows + firstYear * FIGURE;
  }

  /** Adds the calls that tally one policy's figures. `base` is the address of its base's. */
  add(
    calls: Calls,
    { byPolicy, byScenario, row, groupRow, rowsOfGroup }: Tally,
    policy: number,
    own: number,
    base: number,
  ): void {
    const { columns, draws, rows } = this.addresses;
    if (byPolicy) {
      const results = columns + 8 * (policy * this.columns.length + byPolicy.column);
      calls.add(byPolicy.routine, [own, base, results, draws + 8 * (policy * this.draws + byPolicy.draw)]);
    }
    calls.add(byScenario, [
      own,
      rows + row * FIGURE,
      rows + (groupRow + this.groupOf(policy) * rowsOfGroup) * FIGURE,
    ]);
  }

  /** Gives the first of the `live` scenarios in which a sum is not finite, if there is one. */
  closePolicyBlock(live: number): number | undefined {
    const sums = this.heap.view(this.addresses.rows, this.rows.length * FIGURE);
    let fault = live;
    for (let row = 0; row < sums.length; row += SCENARIO_BLOCK) {
      // Standard errors need the squares too.
      for (let lane = 0; lane < fault; lane++)
        if (!(sums[row + lane] * sums[row + lane] < Infinity)) fault = lane;
    }
    this.overPolicies.add(sums);
    sums.fill(0);
    return fault < live ? fault : undefined;
  }

  /** Every sum of the `live` scenarios so far, after which they are all 0 again. */
  takeAll(live: number): Float64Array {
    const { columns, rows } = this.addresses;
    const all = this.heap.view(columns, rows + this.rows.length * FIGURE - columns);
    const firstRow = (rows - columns) / 8;
    const sums = all.filter((_, i) => i < firstRow || (i - firstRow) % SCENARIO_BLOCK < live);
    all.fill(0);
    return sums;
  }

  /** Whether a policy's own sums for the block in hand are finite. */
  isFinite(policy: number): boolean {
    const bytes = 8 * this.columns.length;
    return this.heap.view(this.addresses.columns + policy * bytes, bytes).every(Number.isFinite);
  }

  /** Fills the sums by scenario for the `live` scenarios from `offset` of the tile. */
  closeScenarioBlock(offset: number, live: number): void {
    const total = this.overPolicies.total();
    this.overPolicies = new PairwiseSum();
    this.rows.forEach((row, i) =>
      row.set(total.subarray(i * SCENARIO_BLOCK, i * SCENARIO_BLOCK + live), offset),
    );
    this.overBlocks.add(
      this.heap.view(this.addresses.columns, 8 * this.tile.policies.length * this.columns.length),
    );
  }

  /** Fills the sums by policy. */
  close(): void {
    const sums = this.overBlocks.total();
    const width = this.columns.length;
    this.columns.forEach((column, i) => {
      for (let policy = 0; policy < column.length; policy++) column[policy] = sums[policy * width + i];
    });
  }

  private groupOf(policy: number): number {
    const { groups } = this.tile;
    if (!groups) return 0;
    const group = groups.of[policy];
    if (Number.isInteger(group) && group >= 0 && group < groups.count) return group;
    throw new RangeError(`policy ${policy} of the tile is in group ${group}, of ${groups.count} groups`);
  }

  private tally(
    policy: { routine: Routine; sums: Float64Array[]; squares: Float64Array[] },
    scenario: { routine: Routine; book: Float64Array[]; grouped: Float64Array[] },
  ): Tally {
    const isKept = policy.sums[0].length > 0;
    const byPolicy = isKept
      ? { routine: policy.routine, column: this.columns.length, draw: this.draws }
      : undefined;
    if (isKept) {
      this.columns.push(...policy.sums, ...policy.squares);
      this.draws += policy.squares.length;
    }
    const { routine, book, grouped } = scenario;
    return {
      byPolicy,
      byScenario: routine,
      row: this.interleave(book),
      groupRow: this.interleave(grouped),
      rowsOfGroup: grouped.length,
    };
  }

  /** Adds the first row of each array, then the second of each, and so on, and gives the position of the first. */
  private interleave(all: readonly Float64Array[]): number {
    const first = this.rows.length;
    const { scenarioCount } = this.tile;
    for (let at = 0; at < (all.at(0)?.length ?? 0); at += scenarioCount) {
      for (const array of all) this.rows.push(array.subarray(at, at + scenarioCount));
    }
    return first;
  }
}

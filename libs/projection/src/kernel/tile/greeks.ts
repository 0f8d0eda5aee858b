// Adds the calls that give a policy's Greeks: deltas, vegas, rhos and then gammas. docs/greeks.md gives the method.
import { exp } from '#numerics';
import type { ScenarioInput } from '#product';
import { DIFFERENCE_BUMPS, GAMMA_BUMP, type GreekRequest } from '../../tile.js';
import { FIGURE, ROW } from '../code/routine.js';
import { type Program, programOf } from '../program/program.js';
import { CONTRACTED, contraction, RHOS } from '../routines/greeks.js';
import { PRICE_RHOS } from '../routines/prices.js';
import { difference } from '../routines/tally.js';
import { KeyRates, slopeOf } from './key-rates.js';
import type { LoadedPolicy } from './loaded-policy.js';
import { LoadedMarket } from './markets.js';
import type { FundTables } from './tables.js';
import type { Workspace } from './workspace.js';

/** The markets after a rise and a fall, and the Greeks that their projections give. */
interface Bump {
  readonly markets: readonly LoadedMarket[];
  readonly differences: readonly { order: 1 | 2; greek: number; divisor: number }[];
}

/** The addresses of the lists that send a sum to a fund's deltas, or to one vega. */
interface Exposures {
  readonly deltas: number;
  readonly vegas: readonly { index: number; list: number }[];
}

export class Greeks {
  private readonly indices: readonly number[];
  /** The position of the first Greek of each kind. */
  private readonly first: Record<'vega' | 'rho' | 'gamma' | 'end', number>;
  private readonly keyRates: KeyRates;
  private readonly ones: number;
  private readonly exposures = new Map<FundTables, Exposures>();
  private readonly bumps = new Map<boolean, Bump[]>();

  constructor(
    private readonly space: Workspace,
    private readonly request: GreekRequest,
  ) {
    this.indices = [...space.basis.market.fund(null).weights.keys()];
    const count = this.indices.length;
    const gamma = 2 * count + request.tenors.length;
    this.first = { vega: count, rho: 2 * count, gamma, end: gamma + (request.gamma ? count : 0) };
    this.keyRates = new KeyRates(space.heap, request.tenors);
    this.ones = space.heap.append([1, 1]);
  }

  /** The number of Greeks. */
  get count(): number {
    return this.first.end;
  }

  /** Follows a cohort's projection by `program`, whose figures are at `base`, and adds to the policy's `greeks`. */
  add(loaded: LoadedPolicy, program: Program, base: number, greeks: number, weight: number): void {
    const { calls, heap } = this.space;
    const hasAdjoint = program.plan.backward !== undefined;
    if (hasAdjoint) this.fromAdjoints(loaded, program, greeks);
    for (const { markets, differences } of this.bumpsFor(!hasAdjoint)) {
      if (!loaded.isMovedBy(markets[0])) continue;
      const plain = programOf(program.plan.shape, {});
      const [up, down] = markets.map((market) => loaded.project(loaded.basis, plain, 'project', market));
      for (const { order, greek, divisor } of weight > 0 ? differences : []) {
        calls.after.add(difference(order), [
          greeks + greek * FIGURE,
          up,
          down,
          base,
          heap.append([divisor / weight]),
        ]);
      }
    }
  }

  private fromAdjoints(loaded: LoadedPolicy, program: Program, greeks: number): void {
    const { calls, heap } = this.space;
    const { basis, market, bytes } = loaded;
    const { policy, account } = basis.binding;
    const [byShift, rhos] = [loaded.adjointTable(0), greeks + this.first.rho * FIGURE];
    const sums = this.space.reused('contracted', CONTRACTED * ROW);
    const hasRhos = this.request.tenors.length > 0;
    /** `tables` holds each table, and then the list of the Greeks that take its sum. */
    function contract(adjoints: number, rows: number, numbers: number, tables: readonly number[]): void {
      for (let first = 0; first < tables.length; first += 2 * CONTRACTED) {
        const few = tables.slice(first, first + 2 * CONTRACTED);
        calls.strips.add(contraction(few.length / 2), [rows, adjoints, numbers, greeks, sums, ...few]);
      }
    }

    program.plan.adjoints.forEach((node, i) => {
      const input = node.input as ScenarioInput;
      const adjoints = loaded.adjointTable(i + 1);
      if (input.kind === 'unitValue') {
        policy.holdings.forEach((_, holding) => {
          const numbers = heap.append([basis.binding.unitShare(holding), loaded.retention(holding)]);
          contract(adjoints, bytes, numbers, this.levelTables(loaded.fundOf(holding).tables, account > 0));
        });
      } else if (input.kind === 'level') {
        contract(adjoints, bytes, this.ones, this.levelTables(market.fund(input.name).tables, true));
      } else if (input.kind === 'fundStep' && input.holding < policy.holdings.length) {
        const fund = loaded.fundOf(input.holding).tables;
        const { deltas, vegas } = this.exposuresOf(fund);
        // Month 0 holds the adjoint of a shock to the holding, and the step there is 1.
        contract(adjoints, ROW, this.ones, [fund.steps(), deltas]);
        contract(
          adjoints,
          bytes,
          this.ones,
          vegas.flatMap(({ index, list }) => [fund.stepTangents(index), list]),
        );
      } else if ((input.kind === 'marketAnnuity' || input.kind === 'bond') && hasRhos) {
        const purchases = basis.purchasesOf(node, program.projection('project').atMaturity.has(node));
        const { shift, unshift } = market.curve;
        calls.strips.add(PRICE_RHOS, [
          ...purchases,
          shift,
          unshift,
          adjoints,
          byShift,
          rhos,
          ...this.keyRates.byMonth,
        ]);
      }
    });
    if (hasRhos) calls.strips.add(RHOS, [policy.termMonths + 1, byShift, rhos, ...this.keyRates.list]);
  }

  private levelTables(fund: FundTables, withDeltas: boolean): number[] {
    const { deltas, vegas } = this.exposuresOf(fund);
    const tables = withDeltas ? [fund.levels(), deltas] : [];
    for (const { index, list } of vegas) tables.push(fund.levelTangents(index), list);
    return tables;
  }

  private hasVega(index: number): boolean {
    return this.space.sample.volatilityTangents?.[index] !== undefined;
  }

  private exposuresOf(fund: FundTables): Exposures {
    let exposures = this.exposures.get(fund);
    if (!exposures) {
      const { heap } = this.space;
      const listOf = (greeks: readonly number[], weights: readonly number[]): number =>
        heap.appendWholes([heap.append(weights), greeks.length, ...greeks.map((greek) => greek * FIGURE)]);
      const held = this.indices.filter((index) => fund.weights[index] !== 0);
      exposures = {
        deltas: listOf(
          held,
          held.map((index) => fund.weights[index]),
        ),
        vegas: held
          .filter((index) => this.hasVega(index))
          .map((index) => ({ index, list: listOf([this.first.vega + index], [1]) })),
      };
      this.exposures.set(fund, exposures);
    }
    return exposures;
  }

  /** Those for gamma and, if asked, those for the first order. */
  private bumpsFor(firstOrder: boolean): Bump[] {
    let bumps = this.bumps.get(firstOrder);
    if (bumps) return bumps;
    const { space, indices, first } = this;
    const { tenors, gamma } = this.request;
    const { logLevel, volatility, rate } = DIFFERENCE_BUMPS;
    const either = (
      size: number,
      move: (by: number) => ConstructorParameters<typeof LoadedMarket>[1],
    ): LoadedMarket[] => [size, -size].map((by) => new LoadedMarket(space, move(by)));
    const slope = (greek: number, size: number) => ({
      order: 1 as const,
      greek,
      divisor: 2 * size,
    });

    bumps = (firstOrder || gamma ? indices : []).map((moved): Bump => ({
      markets: either(logLevel, (by) => ({
        indexFactors: indices.map((index) => (index === moved ? exp(by) : 1)),
      })),
      differences: [
        ...(firstOrder ? [slope(moved, logLevel)] : []),
        ...(gamma
          ? [
              {
                order: 2 as const,
                greek: first.gamma + moved,
                divisor: GAMMA_BUMP * GAMMA_BUMP,
              },
            ]
          : []),
      ],
    }));
    if (firstOrder) {
      for (const index of indices.filter((each) => this.hasVega(each))) {
        bumps.push({
          markets: either(volatility, (by) => ({ bump: { index, by } })),
          differences: [slope(first.vega + index, volatility)],
        });
      }
      for (const key of tenors.keys()) {
        const markets = either(rate, (by) => ({ shift: (month) => exp(by * slopeOf(tenors, key, month)) }));
        bumps.push({ markets, differences: [slope(first.rho + key, rate)] });
      }
    }
    this.bumps.set(firstOrder, bumps);
    return bumps;
  }
}

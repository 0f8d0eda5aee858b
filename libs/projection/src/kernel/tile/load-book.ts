// Turns a tile's policies into batches of calls.
import { InputError } from '#errors';
import { CASH_FLOWS, MAX_TERM_MONTHS, type Policy } from '#policy';
import { bind } from '../../binding.js';
import { cohortsOf } from '../../cohorts.js';
import { POLICY_BLOCK, type Variant } from '../../tile.js';
import { FIGURE } from '../code/routine.js';
import { type Program, programOf } from '../program/program.js';
import { CLEAR } from '../routines/greeks.js';
import { ADD_COHORT } from '../routines/tally.js';
import { Greeks } from './greeks.js';
import { LoadedBasis } from './loaded-basis.js';
import { LoadedPolicy } from './loaded-policy.js';
import { marketsOf } from './markets.js';
import type { Batch, Workspace } from './workspace.js';

/** A batch goes through one strip after another, so its schedules and figures should stay in cache beside the strip's tables. */
const BATCH_BYTES = 524_288;

/** How a variant's figures follow from a projection on the base's assumptions in the same market. */
type Method = 'copy' | 'reweight' | 'project';

function methodOf(variant: LoadedBasis, base: LoadedBasis, plain: Program): Method {
  if (variant === base) return 'copy';
  if (variant.keeps(plain.schedule.series) && variant.keeps(plain.projection('project').inputs))
    return 'copy';
  return variant.keeps(plain.trace.inputs) ? 'reweight' : 'project';
}

class BookLoader {
  private readonly markets: ReturnType<typeof marketsOf>;
  private readonly greeks?: Greeks;
  /** For each variant, the first that has the same assumptions and parameters. */
  private readonly firstAlike: number[];

  constructor(private readonly space: Workspace) {
    const { greeks, variants = [] } = space.tile;
    this.markets = marketsOf(space);
    this.greeks = greeks && new Greeks(space, greeks);
    this.firstAlike = variants.map((variant) =>
      variants.findIndex(
        (other) =>
          other.assumptionsFor === variant.assumptionsFor && other.contractFor === variant.contractFor,
      ),
    );
  }

  add(policy: Policy, position: number): void {
    const { termMonths, id } = policy;
    if (!(termMonths >= 0 && termMonths <= MAX_TERM_MONTHS && Number.isInteger(termMonths))) {
      throw new InputError(
        `policy ${JSON.stringify(id)} runs for more than ${MAX_TERM_MONTHS} months, or not for whole ones`,
      );
    }
    if (termMonths === 0) return;
    const { space } = this;
    const { tile, basis, sums, calls } = space;
    const base = new LoadedBasis(space, bind(policy, basis));
    const loaded = new LoadedPolicy(space, base, this.markets[0].market);
    const bases: LoadedBasis[] = [];
    tile.variants?.forEach((variant, i) =>
      bases.push(bases.at(this.firstAlike[i]) ?? this.basisOf(variant, base)),
    );
    const greeks = this.greeks ? this.cleared(this.greeks.count) : 0;
    const hasElections = base.binding.contract.product.elections.size > 0;
    const [figures, ...variants] = hasElections
      ? this.addCohorts(loaded, bases, greeks)
      : this.addCohort(loaded, bases, greeks, 1);

    sums.add(calls.after, sums.base, position, figures, figures);
    for (const { tally, offset } of sums.greeks)
      sums.add(calls.after, tally, position, greeks + offset, figures);
    variants.forEach((own, i) => sums.add(calls.after, sums.variants[i], position, own, figures));
  }

  /** Gives the addresses of the base's figures and then of each variant's. */
  private addCohort(
    loaded: LoadedPolicy,
    bases: readonly LoadedBasis[],
    greeks: number,
    weight: number,
  ): number[] {
    const { markets } = this;
    const { tile } = this.space;
    const base = loaded.basis;
    const { shape } = base.binding;
    const methods = bases.map((each) => methodOf(each, base, programOf(shape, {})));
    const reweighted = (variants: readonly number[]): number =>
      variants.filter((i) => methods[i] === 'reweight').length;

    const program = programOf(shape, {
      flows: tile.flows !== undefined,
      yearly: tile.yearly || tile.ledger !== undefined,
      ledger: tile.ledger,
      greeks: tile.greeks && !shape.product.jump,
    });
    const figures = [
      loaded.project(base, program, reweighted(markets[0].variants) > 0 ? 'trace' : 'project', loaded.market),
    ];
    this.greeks?.add(loaded, program, figures[0], greeks, weight);

    for (const { market, variants } of markets) {
      if (variants.length === 0) continue;
      const plain = programOf(shape, {});
      // The base's market has its trace already. In another, one is worth making only for several variants.
      const isTraced = market === loaded.market || reweighted(variants) > 1;
      let unvaried = loaded.isMovedBy(market) ? undefined : figures[0];
      if (market !== loaded.market && isTraced) unvaried = loaded.project(base, plain, 'trace', market);
      for (const i of variants) {
        const method = methods[i] === 'reweight' && isTraced ? 'reweight' : 'project';
        figures[i + 1] =
          methods[i] === 'copy'
            ? (unvaried ??= loaded.project(base, plain, 'project', market))
            : loaded.project(bases[i], programOf(bases[i].binding.shape, {}), method, market);
      }
    }
    return figures;
  }

  /** The same for a policy with elections: the sums of its cohorts' figures, each on its own basis's weights. */
  private addCohorts(loaded: LoadedPolicy, bases: readonly LoadedBasis[], greeks: number): number[] {
    const { calls, heap } = this.space;
    const byBasis = new Map(
      [...new Set([loaded.basis, ...bases])].map((each) => [each, cohortsOf(each.binding)]),
    );
    const lists = [loaded.basis, ...bases].map((each) => byBasis.get(each) ?? []);
    const totals = lists.map(() => this.cleared(CASH_FLOWS.length));
    lists[0].forEach((cohort, c) => {
      // The others start from the first, whatever its weight.
      if (c > 0 && lists.every((cohorts) => cohorts[c].weight === 0)) return;
      loaded.startCohort(cohort);
      this.addCohort(loaded, bases, greeks, cohort.weight).forEach((figures, i) => {
        const { weight } = lists[i][c];
        if (weight > 0) calls.after.add(ADD_COHORT, [totals[i], figures, heap.append([weight])]);
      });
    });
    return totals;
  }

  /** The address of some figures that are 0 at the start of each block of scenarios. */
  private cleared(count: number): number {
    const address = this.space.arena.take(count * FIGURE);
    this.space.calls.before.add(CLEAR, [address, address + count * FIGURE]);
    return address;
  }

  private basisOf({ assumptionsFor, contractFor }: Variant, base: LoadedBasis): LoadedBasis {
    const { policy, assumptions, contract } = base.binding;
    if (!assumptionsFor && !contractFor) return base;
    return base.varied(assumptionsFor?.(policy) ?? assumptions, contractFor?.(policy) ?? contract);
  }
}

/** The batches of each block of policies. */
export function loadBook(space: Workspace): Batch[][] {
  const { policies } = space.tile;
  const loader = new BookLoader(space);
  const blocks: Batch[][] = [];
  policies.forEach((policy, i) => {
    loader.add(policy, i);
    const endsBlock = (i + 1) % POLICY_BLOCK === 0 || i + 1 === policies.length;
    if (endsBlock || space.arena.used >= BATCH_BYTES)
      (blocks[Math.floor(i / POLICY_BLOCK)] ??= []).push(space.closeBatch());
  });
  return blocks;
}

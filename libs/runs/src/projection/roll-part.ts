// The first stage: each path's cash flows, and the size of its book at each year end.
import { mapFlows, type Policy } from '#policy';
import { POLICY_BLOCK, type Movement } from '#projection';
import type { Market } from '#market';
import { decodePolicies } from '../codec/policy-chunk.js';
import { mapValues } from '../common/records.js';
import { span } from '../common/wording.js';
import { marketOf } from '../market/basis.js';
import type { Part } from '../parts/part.js';
import { rangesOf } from '../parts/shard.js';
import { yearsOf, type PlanBasis, type RolledYear } from './basis.js';
import { blocksOf, chunkOf, rollerOf, type Observer } from './roll.js';
import { MONTHS } from './year-market.js';

/** To take one row through a year, in policy-scenario-months. */
export const YEAR_OF_ROLLING = 60_000;
const POLICY_YEARS_A_SHARD = 16_384;

const plus = (a: readonly number[], b: readonly number[]): number[] =>
  Array.from({ length: Math.max(a.length, b.length) }, (_, i) => (a[i] ?? 0) + (b[i] ?? 0));

const emptyYear = () => {
  const zeros = (): number[] => MONTHS.map(() => 0);
  const movements: Record<Movement, number[]> = {
    ...mapFlows(zeros),
    premiums: zeros(),
    benefits: zeros(),
    fundReturn: zeros(),
    notExpenses: zeros(),
  };
  const lists: Record<'rows' | 'rowsByTerm' | 'countsByTerm' | 'held', number[]> = {
    rows: [],
    rowsByTerm: [],
    countsByTerm: [],
    held: [],
  };
  return { movements, ...lists, merges: 0, monthsOpen: 0 };
};

class Tally implements Observer {
  readonly year = { ...emptyYear(), rows: [0] };

  constructor(private readonly market: Market) {}

  take(movement: Movement, month: number, amount: number): void {
    this.year.movements[movement][month] += amount;
  }

  close(rows: readonly Policy[], merges: number, months: number): void {
    const { year } = this;
    const add = (list: number[], place: number, amount: number): void => {
      while (list.length <= place) list.push(0);
      list[place] += amount;
    };
    year.rows[0] += rows.length;
    year.merges += merges;
    year.monthsOpen = Math.max(year.monthsOpen, months);
    for (const { termMonths, count, holdings } of rows) {
      add(year.rowsByTerm, termMonths, 1);
      add(year.countsByTerm, termMonths, count);
      for (const { fund, value } of holdings)
        this.market.fund(fund).weights.forEach((weight, i) => add(year.held, i, count * value * weight));
    }
  }
}

const together = (a: RolledYear, b: RolledYear): RolledYear => ({
  movements: mapValues(a.movements, (amounts, movement) => plus(amounts, b.movements[movement])),
  rows: [...a.rows, ...b.rows],
  rowsByTerm: plus(a.rowsByTerm, b.rowsByTerm),
  countsByTerm: plus(a.countsByTerm, b.countsByTerm),
  held: plus(a.held, b.held),
  merges: a.merges + b.merges,
  monthsOpen: Math.max(a.monthsOpen, b.monthsOpen),
});

interface RollTask {
  readonly path: number;
  readonly first: number;
  readonly count: number;
}

/** Blocks are added one by one, in order, so the sums do not depend on the shards. */
export function rollPart(basis: PlanBasis): Part<RollTask, RolledYear[][], RolledYear[][]> {
  const year = yearsOf(basis);
  const size = Math.ceil((basis.today.shards?.policies ?? POLICY_YEARS_A_SHARD / year) / POLICY_BLOCK);
  return {
    plan: () =>
      basis.paths.flatMap((_, path) => {
        const blocks = blocksOf(basis, { path, year });
        return rangesOf(blocks.length, size).map(([first, count]) => ({
          label: `path ${path + 1}: rolling blocks ${span(first, count)}`,
          work: count * Math.min(POLICY_BLOCK, basis.today.portfolio.policies) * year * YEAR_OF_ROLLING,
          task: { path, first, count },
          reads: blocks.slice(first, first + count).map(chunkOf),
        }));
      }),
    compute({ path, first }, data) {
      const [roll, blocks] = [rollerOf(basis, { path, year }), blocksOf(basis, { path, year })];
      const market = marketOf(basis.today.market);
      return data.map(([chunk], i) => {
        const tallies = Array.from({ length: year }, () => new Tally(market));
        roll(blocks[first + i], decodePolicies(chunk), (each) => tallies[each - 1]);
        return tallies.map((tally) => tally.year);
      });
    },
    join() {
      const paths = basis.paths.map(({ years }) => years.map((): RolledYear => emptyYear()));
      return {
        add({ path }, blocks) {
          for (const years of blocks) paths[path] = paths[path].map((sum, i) => together(sum, years[i]));
        },
        finish: () => paths,
      };
    },
  };
}

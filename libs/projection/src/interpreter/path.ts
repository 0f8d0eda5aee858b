// One policy's inputs on one scenario, in the arithmetic that the kernel uses.
import { curveWeights, type ScenarioSet } from '#market';
import { expOf, type MonthInput, type Node, NUMBERS, policyValue, type ScenarioInput } from '#product';
import {
  annuitiesOf,
  type Annuity,
  atFixedRate,
  type BondTerms,
  bondTermsOf,
  ONE_PAYMENT,
} from '../annuities.js';
import type { Binding } from '../binding.js';
import { curveShift, type CurveShift, fundFactor, shiftIn } from '../market-moves.js';
import type { Variant } from '../tile.js';

export type MarketMove = Pick<Variant, 'indexFactors' | 'curve'>;

/** A fund's growth in the month, and since the start. */
interface Growth {
  readonly weights: readonly number[];
  readonly shock: number;
  step: number;
  level: number;
}

export class Path {
  month = 0;
  private readonly shift: CurveShift;
  private readonly holdings: { readonly fund: Growth; readonly retention: number; weight: number }[];
  private readonly funds = new Map<string | null, Growth>();
  private readonly rates = new Map<string, Float64Array>();
  private readonly annuities: (month: number) => Annuity;
  private readonly bonds: BondTerms;

  /** It can go as far as month `horizon`. */
  constructor(
    private readonly binding: Binding,
    private readonly set: ScenarioSet,
    private readonly scenario: number,
    private readonly horizon: number,
    private readonly move: MarketMove = {},
  ) {
    const { policy, market, contract } = binding;
    this.shift = curveShift(market.curve, move.curve);
    this.annuities = annuitiesOf(policy, binding.annuitants);
    this.bonds = bondTermsOf(market.curve, set.rates);
    this.holdings = policy.holdings.map((held, i) => {
      const fund = this.fund(held.fund);
      return {
        fund,
        retention: binding.retention(i),
        weight: binding.unitShare(i) * (binding.account > 0 ? fund.shock : 1),
      };
    });
    for (const name of contract.product.levels) this.fund(name);
  }

  advance(): void {
    const at = this.offset + ++this.month;
    for (const fund of this.funds.values()) {
      fund.step = this.set.levels.reduce(
        (sum, levels, i) =>
          fund.weights[i] === 0 ? sum : sum + fund.weights[i] * (levels[at] / levels[at - 1]),
        0,
      );
      fund.level *= fund.step;
    }
    for (const holding of this.holdings) holding.weight *= holding.retention;
  }

  /** Each holding's part of the unit value. */
  get unitParts(): number[] {
    return this.holdings.map(({ fund, weight }) => weight * fund.level);
  }

  get deflator(): number {
    return this.set.deflators[this.offset + this.month];
  }

  /** A fund's growth since the start, with any shock. */
  levelOf(name: string): number {
    const { shock, level } = this.fund(name);
    return shock * level * this.shift(this.month);
  }

  ofMonth(input: MonthInput): number {
    const { month } = this;
    switch (input.kind) {
      case 'month':
        return month;
      case 'shift':
      case 'shiftStep':
      case 'unshift':
        return shiftIn(input.kind, this.shift, month);
      case 'listed':
        return Number(this.binding.listed(input.name).includes(month));
      case 'lifeAnnuity':
        return atFixedRate(this.annuities(month), this.fixed(input.argument));
      default: {
        const rates = this.rates.get(input.kind) ?? this.binding.monthly(input.kind, this.horizon);
        this.rates.set(input.kind, rates);
        return rates[month - 1];
      }
    }
  }

  ofScenario(input: ScenarioInput): number {
    switch (input.kind) {
      case 'unitValue':
        return this.unitParts.reduce((sum, part) => sum + part);
      case 'deflator':
        return this.deflator;
      case 'fundStep':
        return (this.holdings.at(input.holding) ?? this.holdings[0]).fund.step;
      case 'holdingShock':
        return this.holdings.at(input.holding)?.fund.shock ?? 1;
      case 'level':
        return this.fund(input.name).level;
      case 'levelShock':
        return this.fund(input.name).shock;
      case 'marketAnnuity':
        return this.price(this.annuities(this.month), 0);
      case 'bond':
        return this.price(ONE_PAYMENT, this.fixed(input.argument));
    }
  }

  private get offset(): number {
    return this.scenario * (this.set.months + 1);
  }

  private fixed(argument: Node): number {
    return policyValue(argument, this.binding.read);
  }

  private fund(name: string | null): Growth {
    let fund = this.funds.get(name);
    if (!fund) {
      const { weights } = this.binding.market.fund(name);
      this.funds.set(
        name,
        (fund = { weights, shock: fundFactor(weights, this.move.indexFactors), step: 1, level: 1 }),
      );
    }
    return fund;
  }

  /** Of yearly payments that start `delay` months from now. */
  private price({ survival, first }: Annuity, delay: number): number {
    const { month, shift } = this;
    let price = 0;
    for (let year = first; year < survival.length; year++) {
      const due = month + delay + 12 * (year - first);
      price += survival[year] * shiftIn('unshift', shift, due) * expOf(NUMBERS, this.logPrice(due));
    }
    return price * (shift(month) / survival[first]);
  }

  private logPrice(due: number): number {
    const { rates, curves } = this.set;
    const at = this.offset + this.month;
    if (curves) {
      const [near, far] = curveWeights(curves.terms, (due - this.month) / 12).map(
        ([place, weight]) => weight * curves.zeros[place][at],
      );
      return 0 - (near + far);
    }
    const { constant, loading } = this.bonds(this.month, due);
    return constant - loading * (rates?.state[at] ?? 0);
  }
}

// Compiles a month's steps.
import type { CashFlow } from '#policy';
import { FUND_FEES, FUND_RETURN, LEFT_IN_ACCOUNTS } from '../language/leakage.js';
import type { FlowStatement, Statement } from '../language/syntax.js';
import { OVERHEADS } from '../language/vocabulary.js';
import { type Account, NeedsBalances } from './account.js';
import { Calendar } from './calendar.js';
import { Level, type Node } from './graph.js';
import { type Compilation, type Happening, MonthSoFar } from './standpoint.js';

/** Part of a step's amount, for those in force out of one policy at the start. */
export interface Payment {
  readonly step: Pick<FlowStatement, 'name' | 'place'>;
  /** Tells the parts of one step apart. */
  readonly part: string;
  /** The total that it joins, if any, and whether it counts in the step's own flow. */
  readonly total?: CashFlow;
  readonly inFlow: boolean;
  /** It comes before the funds grow, and so at the month's start. */
  readonly atStart?: boolean;
  readonly amount: Node;
  readonly presentValue: Node;
}

export interface CompiledMonth {
  /** The carried values at its end, by name. */
  readonly ending: Map<string, Node>;
  readonly payments: readonly Payment[];
  readonly happenings: readonly Happening[];
  /** Those who leave by each exit, out of one policy at the start. */
  readonly leavers: readonly { readonly name: string; readonly share: Node }[];
  /** At its end. Those who reach maturity are still counted. */
  readonly inForce: Node;
  readonly account: Node;
  readonly balances?: readonly Node[];
}

const [OVERHEAD_STEP, FUND_FEE_STEP, RETURN_STEP, LEFT_STEP] = [
  OVERHEADS,
  FUND_FEES,
  FUND_RETURN,
  LEFT_IN_ACCOUNTS,
].map((name) => ({
  name,
  place: { line: 1, column: 1 },
}));

/** Those in force at the valuation date: all, unless a mass lapse or a contract boundary has just taken them. */
function openingShare({ product, algebra }: Compilation): Node {
  const { graph } = algebra;
  const remaining = graph.ofPolicy({ kind: 'remaining' });
  const share = algebra.select(algebra.decide(graph.make('eq', remaining, graph.one)), graph.one, remaining);
  const isBeyond = algebra.decide(new Calendar(product, algebra, 'opening').isBeyond('flowsEnd'));
  return algebra.select(isBeyond, graph.zero, share);
}

class MonthCompiler {
  private readonly here: MonthSoFar;
  private readonly payments: Payment[] = [];
  private readonly leavers: { name: string; share: Node }[] = [];
  /** The number in force is a product of two parts, so that rates which every scenario shares stay out of its loop. */
  private surviving: Node;
  private staying: Node;
  private maturing?: Node;

  constructor(
    private readonly compilation: Compilation,
    private readonly calendar: Calendar,
    state: ReadonlyMap<string, Node>,
    private account: Account,
  ) {
    const { carried, algebra } = compilation;
    this.here = new MonthSoFar(compilation, calendar, new Map(state), account);
    this.surviving = carried.read('#surviving', () => openingShare(compilation));
    this.staying = carried.read('#staying', () => algebra.graph.one);
  }

  compile(): CompiledMonth {
    const { product, algebra } = this.compilation;
    const { here, payments, leavers } = this;
    this.block(product.month, algebra.graph.yes);
    this.payOverheads();
    const ends = this.calendar.isBeyond('flowsEnd', 'next');
    if (product.reportsLeakage) {
      const left = algebra.select(
        this.calendar.isLast,
        this.account.total,
        algebra.select(ends, this.account.total, algebra.graph.zero),
      );
      this.pay({ step: LEFT_STEP, part: '', inFlow: true }, left, algebra.graph.yes);
    }
    const ending = new Map([
      ...[...here.values].filter(([name]) => product.state.has(name)),
      ...this.account.closing(),
      ['#surviving', algebra.select(ends, algebra.graph.zero, this.surviving)],
      ['#staying', this.staying],
    ]);
    const { total: account } = this.account;
    const inForce = this.maturing ?? this.inForce;
    return {
      ending,
      payments,
      happenings: here.happenings,
      leavers,
      inForce,
      account,
      balances: this.account.balances(),
    };
  }

  private get inForce(): Node {
    return this.compilation.algebra.mul(this.surviving, this.staying);
  }

  private get deflator(): Node {
    const { algebra } = this.compilation;
    const { graph } = algebra;
    return this.here.atThisStep(
      algebra.mul(graph.ofMonth({ kind: 'unshift' }), graph.ofScenario({ kind: 'deflator' })),
    );
  }

  /** They are paid whether or not the policy is still in force. */
  private payOverheads(): void {
    const { algebra } = this.compilation;
    const { graph } = algebra;
    const bears = algebra.decide(graph.make('lt', graph.zero, graph.ofPolicy({ kind: 'hasOverheads' })));
    if (bears === graph.no) return;
    const amount = graph.ofMonth({ kind: 'overheads' });
    const presentValue = algebra.mul(amount, this.deflator);
    this.payments.push({
      step: OVERHEAD_STEP,
      part: '',
      total: 'expenses',
      inFlow: true,
      amount,
      presentValue,
    });
  }

  /** Each fund has just kept r of what it grew to, so its fee was its balance × (1 / r − 1). */
  private reportGrowth(before: Account, path: Node): void {
    const { algebra } = this.compilation;
    const { graph } = algebra;
    const balances = this.account.balances();
    if (!balances) throw new NeedsBalances();
    const fees = balances.map((balance, holding) => {
      const retention = graph.ofPolicy({ kind: 'retention', holding });
      return algebra.mul(graph.make('sub', graph.make('div', graph.one, retention), graph.one), balance);
    });
    this.pay({ step: FUND_FEE_STEP, part: '', inFlow: true }, algebra.sum(fees), path);
    this.pay(
      { step: RETURN_STEP, part: '', inFlow: true },
      graph.make('sub', this.account.total, before.total),
      path,
    );
  }

  /** Held within 0 and 1. */
  private share(value: Node): Node {
    const { algebra } = this.compilation;
    return algebra.min(algebra.max(value, algebra.graph.zero), algebra.graph.one);
  }

  private setAccount(account: Account): void {
    this.account = this.here.account = account;
  }

  private block(steps: readonly Statement[], path: Node): void {
    const { here } = this;
    const { product, algebra } = this.compilation;
    for (const step of steps) {
      if (step.kind === 'grow') {
        const before = this.account;
        this.setAccount(before.grow());
        here.hasGrown = true;
        if (product.reportsLeakage) this.reportGrowth(before, path);
      } else if (step.kind === 'rebalance') {
        // A policy's first holdings are in the product's own funds.
        const holdings = step.funds.map((fund) => product.ownFunds.indexOf(fund));
        this.setAccount(
          this.account.rebalanced(this.share(here.formulas.number(step.value, path)), holdings),
        );
      } else if (step.kind === 'if') {
        this.choice(step, path);
      } else {
        const given = step.kind === 'set' ? here.formulas.value(step.value, path) : this.flow(step, path);
        const value = product.state.has(step.name) ? algebra.number(given) : given;
        here.values.set(step.name, value);
        here.happenings.push({ place: step.place, path, name: step.name, value });
      }
    }
  }

  /** Both sides are worked out, and each value then takes the side that applies. */
  private choice(
    { condition: formula, whenTrue, whenFalse }: Extract<Statement, { kind: 'if' }>,
    path: Node,
  ): void {
    const { here } = this;
    const { algebra } = this.compilation;
    const { graph } = algebra;
    const condition = algebra.decide(here.formulas.value(formula, path));
    if (condition.level === Level.Constant)
      return this.block(condition === graph.yes ? whenTrue : whenFalse, path);

    const before = { values: new Map(here.values), account: this.account };
    this.block(whenTrue, graph.make('and', path, condition));
    const ifSo = { values: here.values, account: this.account };
    here.values = before.values;
    this.setAccount(before.account);
    this.block(whenFalse, graph.make('and', path, graph.make('not', condition)));
    for (const [name, ifNot] of here.values) {
      const value = ifSo.values.get(name);
      if (value) here.values.set(name, algebra.select(condition, value, ifNot));
    }
    if (ifSo.account !== this.account) this.setAccount(ifSo.account.or(condition, this.account));
  }

  /** Gives the amount for one policy, by which later steps know the flow's name. */
  private flow(step: FlowStatement, path: Node): Node {
    const { here, account } = this;
    const { algebra, product } = this.compilation;
    const { graph, facts } = algebra;
    const { verb } = step;
    const rate = step.rate && here.formulas.number(step.rate, path);
    const stated = algebra.unlessZero(here.formulas.number(step.amount, path));
    const isLeftOut = verb === 'receive' ? this.calendar.isBeyond('premiumsEnd') : graph.no;
    const amount = algebra.select(isLeftOut, graph.zero, stated);
    if (!['charge', 'spend', 'report'].includes(verb)) {
      const cause = `${step.name} is negative, which only a charge, a spend or a report can be`;
      here.require(algebra.le(graph.zero, amount), path, step.place, cause);
    }
    const pay = (part: string, paid: Node, total?: CashFlow, inFlow = true): void =>
      this.pay({ step, part, total, inFlow }, paid, path);
    if (amount === graph.zero && !rate) return amount;

    switch (verb) {
      case 'receive':
        pay('', amount);
        this.setAccount(account.receive(amount));
        break;
      case 'charge': {
        const taken = algebra.min(amount, account.total);
        const isRiderFee = product.flows.some(({ name, mark }) => name === step.name && mark === 'rider-fee');
        pay('', taken, isRiderFee ? 'riderFees' : 'baseFees');
        this.setAccount(
          account.changedTo(algebra.excess(account.total, amount), !facts.is('nonNegative', amount)),
        );
        return taken;
      }
      case 'spend':
        pay('', amount, 'expenses');
        break;
      case 'credit':
        pay('', amount, 'claims');
        this.setAccount(account.changedTo(algebra.add(account.total, amount), true));
        break;
      case 'withdraw':
        pay('', amount);
        pay('beyond', algebra.excess(amount, account.total), 'claims', false);
        this.setAccount(account.changedTo(algebra.excess(account.total, amount), false));
        break;
      case 'exit':
        this.exit(step, rate ?? graph.zero, amount, path);
        break;
      case 'report':
        pay('', amount);
    }
    return amount;
  }

  private exit(step: FlowStatement, given: Node, payment: Node, path: Node): void {
    const { algebra } = this.compilation;
    const { graph } = algebra;
    const { total: account } = this.account;
    const rate = algebra.unlessZero(algebra.select(path, this.share(given), graph.zero));
    const [beyond, kept] = [algebra.excess(payment, account), algebra.excess(account, payment)];
    const pay = (part: string, paid: Node, total: CashFlow | undefined, inFlow: boolean): void =>
      this.pay(
        { step, part, total, inFlow },
        paid,
        algebra.facts.is('finite', paid) ? graph.yes : path,
        rate,
      );
    // A payment of at least the account is the account plus the claim, whose sum the totals need anyway.
    const isAccountOrMore = kept === graph.zero;
    pay(isAccountOrMore ? 'account' : 'whole', isAccountOrMore ? account : payment, undefined, true);
    pay(isAccountOrMore ? 'added' : 'beyond', beyond, 'claims', isAccountOrMore);
    pay('kept', kept, 'baseFees', false);

    this.leavers.push({ name: step.name, share: algebra.mul(this.inForce, rate) });
    if (rate === graph.one && this.calendar.isLast === graph.yes) this.maturing ??= this.inForce;
    const part = rate.level === Level.Scenario ? 'staying' : 'surviving';
    this[part] = graph.make('mul', this[part], graph.make('sub', graph.one, rate));
  }

  private pay(payment: Omit<Payment, 'amount' | 'presentValue'>, paid: Node, path: Node, rate?: Node): void {
    const { algebra } = this.compilation;
    const { graph } = algebra;
    const each = algebra.select(path, paid, graph.zero);
    const times = (weight: Node): Node => algebra.mul(algebra.mul(weight, each), rate ?? graph.one);
    const presentValue = times(algebra.mul(this.inForce, this.deflator));
    if (presentValue !== graph.zero)
      this.payments.push({
        ...payment,
        atStart: !this.here.hasGrown,
        amount: times(this.inForce),
        presentValue,
      });
  }
}

export const compileMonth = (
  compilation: Compilation,
  calendar: Calendar,
  state: ReadonlyMap<string, Node>,
  account: Account,
): CompiledMonth => new MonthCompiler(compilation, calendar, state, account).compile();

// A product compiled for the policies that answer its questions alike.
import { CASH_FLOWS, type CashFlow } from '#policy';
import type { Product } from '../language/product.js';
import { NeedsBalances, openAccount } from './account.js';
import { Algebra } from './algebra.js';
import { Calendar, MONTH_TYPES, type MonthType } from './calendar.js';
import { Carried, type Kind } from './carried.js';
import { Facts, type Oracle } from './facts.js';
import { type Graph, Level, type Node } from './graph.js';
import { type CompiledMonth, compileMonth } from './month.js';
import { type Compilation, type Happening, MonthSoFar } from './standpoint.js';
import { added, presentValueOf, type Share, sharesOf } from './sums.js';

/** Each variable that a step of the projection changes, with its new value. All change at once. */
export type Updates = ReadonlyMap<Node, Node>;

export interface Shape {
  readonly product: Product;
  readonly algebra: Algebra;
  /** The number of balances that it keeps, if it does not keep units. */
  readonly holdings?: number;
  /** Each election's rate in any month, unless the policy has made it already. */
  readonly electionRates: ReadonlyMap<string, Node>;
  /** The product's elections and states at a month's start. */
  readonly state: ReadonlyMap<string, Node>;
  /** Month 0, which gives every variable its first value. */
  readonly opening: { readonly updates: Updates; readonly happenings: readonly Happening[] };
  readonly months: Readonly<Record<MonthType, CompiledMonth & { readonly updates: Updates }>>;
  /** Whether a month before the last is an event. */
  readonly isEvent: Node;
  readonly shares: readonly Share[];
  /** Present values, from the variables after the last month. Claims are NaN if any requirement failed. */
  readonly totals: Readonly<Record<CashFlow, Node>>;
  readonly flows: ReadonlyMap<string, Node>;
  /** A surrender before the first step of a month. */
  readonly surrender: {
    readonly isAllowed: Node;
    readonly expense: Node;
    readonly value: Node;
    readonly account: Node;
    readonly happenings: readonly Happening[];
  };
}

/** After this many attempts every carried value is taken to be anything, which always succeeds. */
const MOST_ATTEMPTS = 12;

/** The next of 1, 2, 3, 4, 6, 8, 12, … that covers the policy's holdings. Spare balances stay empty. */
function holdingsOf(graph: Graph, insist: Oracle): number {
  const holdings = graph.ofPolicy({ kind: 'holdings' });
  let count = 1;
  while (!insist(graph.make('le', holdings, graph.constant(count)))) {
    count += count < 2 ? 1 : (count & (count - 1)) === 0 ? count / 2 : count / 3;
  }
  return count;
}

function openStates(
  compilation: Compilation,
  insist: Oracle,
): { state: Map<string, Node>; electionRates: Map<string, Node>; happenings: Happening[] } {
  const { product, algebra, carried } = compilation;
  const { graph } = algebra;
  const account = { total: graph.ofPolicy({ kind: 'account' }), growth: () => graph.zero };
  const here = new MonthSoFar(compilation, new Calendar(product, algebra, 'opening'), new Map(), account);
  const isRolled = insist(graph.make('lt', graph.zero, graph.ofPolicy({ kind: 'rolled' })));
  const state = new Map<string, Node>();
  const electionRates = new Map<string, Node>();
  const anyMonth = new Calendar(product, algebra, 'any');
  for (const [name, { rate, already }] of product.elections) {
    const soFar = graph.make('lt', graph.zero, graph.ofPolicy({ kind: 'stateSoFar', name }));
    const condition = isRolled ? soFar : already ? here.formulas.value(already, graph.yes) : graph.no;
    const hasChosen = condition.level === Level.Constant ? condition === graph.yes : insist(condition);
    here.values.set(name, hasChosen ? graph.yes : graph.no);
    state.set(name, hasChosen ? graph.yes : anyMonth.isAfterElection(name));
    const { formulas } = new MonthSoFar(compilation, anyMonth, new Map(), account);
    if (!hasChosen) electionRates.set(name, formulas.number(rate, graph.yes));
  }
  const failedChecks = [...(isRolled ? [] : product.checks)].filter(([, formula]) => {
    const holds = here.formulas.value(formula, graph.yes);
    return holds.level === Level.Constant ? holds === graph.no : !insist(holds);
  });
  for (const [cause, { place }] of failedChecks) here.require(graph.no, graph.yes, place, cause);
  for (const [name, formula] of product.state) {
    const value = isRolled
      ? graph.ofPolicy({ kind: 'stateSoFar', name })
      : here.formulas.number(formula, graph.yes);
    here.values.set(name, value);
    here.happenings.push({ place: formula.place, path: graph.yes, name, value });
    state.set(
      name,
      carried.read(name, () => algebra.unlessZero(value)),
    );
  }
  return { state, electionRates, happenings: here.happenings };
}

/** The failures of a month's requirements are kept in two variables, so that most never enter the scenarios' loop. */
function failuresIn(
  { algebra }: Compilation,
  happenings: readonly Happening[],
  before: (name: string) => Node,
) {
  const { graph } = algebra;
  const failures = happenings.flatMap((each) =>
    'holds' in each ? [graph.make('and', each.path, graph.make('not', each.holds))] : [],
  );
  return FAILURES.map((name, byScenario): [string, Node] => {
    const own = failures.filter(({ level }) => Number(level === Level.Scenario) === byScenario);
    const any = own.reduce((found, failure) => graph.make('or', found, failure), graph.no);
    return [name, graph.make('select', any, graph.one, before(name))];
  });
}

const FAILURES = ['#failed', '#failed in the scenario'];

function attempt(compilation: Compilation, insist: Oracle, holdings?: number) {
  const { product, algebra, carried } = compilation;
  const { graph } = algebra;
  const opening = openStates(compilation, insist);
  const failed = new Map(
    failuresIn(compilation, opening.happenings, () => graph.zero).map(([name, first]) => [
      name,
      carried.read(name, () => first),
    ]),
  );
  const account = openAccount(algebra, carried, holdings);
  const [quiet, event, last] = MONTH_TYPES.map((type) => {
    const month = compileMonth(compilation, new Calendar(product, algebra, type), opening.state, account);
    // Nothing but the results follows the last month, so it cannot make a carried value any less simple.
    if (type === 'last') month.ending.clear();
    const failures = failuresIn(compilation, month.happenings, (name) => failed.get(name) ?? graph.zero);
    for (const [name, value] of failures) month.ending.set(name, value);
    return month;
  });

  const anyMonth = new Calendar(product, algebra, 'any');
  const here = new MonthSoFar(compilation, anyMonth, opening.state, account);
  const isAllowed = product.surrenderable ? here.formulas.value(product.surrenderable, graph.yes) : graph.yes;
  const value = here.builtIn('surrender_value', isAllowed);
  const expense = product.surrenderExpense
    ? here.formulas.value(product.surrenderExpense, isAllowed)
    : graph.zero;
  const surrender = { isAllowed, value, expense, account: account.total, happenings: here.happenings };
  for (const { ending } of [quiet, event])
    for (const [name, now] of carried.remembered) ending.set(name, now);
  return { opening, months: { quiet, event, last }, isEvent: anyMonth.isEvent, surrender, failed };
}

function assemble(compilation: Compilation, compiled: ReturnType<typeof attempt>, holdings?: number): Shape {
  const { product, algebra, carried } = compilation;
  const { graph } = algebra;
  const shares = sharesOf(graph, compiled.months);
  const sums = [...new Set(shares.map(({ sum }) => sum))];
  const updatesOf = (values: ReadonlyMap<string, Node>): [Node, Node][] =>
    [...carried.variables].flatMap(([name, variable]) => {
      const value = values.get(name) ?? variable;
      return value === variable ? [] : [[variable, value]];
    });
  const [quiet, event, last] = MONTH_TYPES.map((type) => {
    const month = compiled.months[type];
    const additions = sums.flatMap((sum): [Node, Node][] => {
      const term = sum.terms[type];
      return term ? [[sum.variable, added(graph, sum, term)]] : [];
    });
    return { ...month, updates: new Map([...additions, ...updatesOf(month.ending)]) };
  });

  const valueOf = (belongs: (share: Share) => boolean): Node => presentValueOf(graph, shares.filter(belongs));
  const totals = Object.fromEntries(
    CASH_FLOWS.map((name) => [name, valueOf(({ total }) => total === name)]),
  ) as Record<CashFlow, Node>;
  for (const failed of compiled.failed.values()) {
    totals.claims = graph.make(
      'select',
      graph.make('lt', graph.zero, failed),
      graph.constant(NaN),
      totals.claims,
    );
  }
  const flowNames = new Set([
    ...product.flows.map(({ name }) => name),
    ...shares.flatMap(({ flow }) => flow ?? []),
  ]);
  const emptySums = sums.map(({ variable }): [Node, Node] => [variable, graph.zero]);
  return {
    product,
    algebra,
    holdings,
    electionRates: compiled.opening.electionRates,
    state: compiled.opening.state,
    opening: {
      updates: new Map([...emptySums, ...updatesOf(carried.openings)]),
      happenings: compiled.opening.happenings,
    },
    months: { quiet, event, last },
    isEvent: compiled.isEvent,
    shares,
    totals,
    flows: new Map([...flowNames].map((name) => [name, valueOf(({ flow }) => flow === name)])),
    surrender: compiled.surrender,
  };
}

/** `ask` may decline a question, which only costs speed; `insist` always answers. */
export function compileShape(product: Product, graph: Graph, ask: Oracle, insist: Oracle): Shape {
  function compile(holdings?: number): Shape {
    const kinds = new Map<string, Kind>();
    for (let attempts = 1; ; attempts++) {
      const algebra = new Algebra(graph, new Facts(graph, ask));
      const compilation = { product, algebra, carried: new Carried(algebra, kinds) };
      const compiled = attempt(compilation, insist, holdings);
      const endings = MONTH_TYPES.map((type) => compiled.months[type].ending);
      if (!compilation.carried.revise(endings, attempts >= MOST_ATTEMPTS))
        return assemble(compilation, compiled, holdings);
    }
  }
  try {
    return compile();
  } catch (error) {
    if (!(error instanceof NeedsBalances)) throw error;
    return compile(holdingsOf(graph, insist));
  }
}

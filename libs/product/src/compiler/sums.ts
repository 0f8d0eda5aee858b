// The running sums of present values. Steps whose amounts differ only by a factor of the policy's share one.
import type { CashFlow } from '#policy';
import { MONTH_TYPES, type MonthType } from './calendar.js';
import { type Factors, factorsOf, scaleOf } from './factors.js';
import { type Graph, Level, type Node } from './graph.js';
import type { CompiledMonth, Payment } from './month.js';

/** A month adds weight × core. The weight is the same in every scenario. */
export interface Term {
  readonly weight: Node;
  readonly core: Node;
}

export interface Sum {
  readonly variable: Node;
  readonly terms: Partial<Record<MonthType, Term>>;
}

/** A payment's present value over the whole term is multiplier × sum. */
export interface Share {
  readonly sum: Sum;
  readonly multiplier: Node;
  readonly total?: CashFlow;
  readonly flow?: string;
}

export function sharesOf(graph: Graph, months: Readonly<Record<MonthType, CompiledMonth>>): Share[] {
  const parts = new Map<
    Payment['step'],
    Map<string, { payment: Payment; byType: Map<MonthType, Factors> }>
  >();
  for (const type of MONTH_TYPES) {
    for (const payment of months[type].payments) {
      const ofStep =
        parts.get(payment.step) ?? new Map<string, { payment: Payment; byType: Map<MonthType, Factors> }>();
      const part = ofStep.get(payment.part) ?? { payment, byType: new Map<MonthType, Factors>() };
      part.byType.set(type, factorsOf(graph, payment.presentValue));
      parts.set(payment.step, ofStep.set(payment.part, part));
    }
  }

  const sums = new Map<string, Sum>();
  return [...parts.values()]
    .flatMap((ofStep) => [...ofStep.values()])
    .map(({ payment, byType }) => {
      const [{ policy }, ...others] = byType.values();
      const isShared = others.every((other) => other.policy === policy);
      const terms = [...byType].map(([type, factors]): [MonthType, Term] => [
        type,
        { weight: isShared ? factors.month : scaleOf(graph, factors), core: factors.core },
      ]);
      const key = terms.map(([type, { weight, core }]) => `${type} ${weight.id} ${core.id}`).join();
      const sum = sums.get(key) ?? {
        variable: graph.variable(`#sum ${sums.size}`, Level.Scenario, true),
        terms: Object.fromEntries(terms),
      };
      sums.set(key, sum);
      const flow = payment.inFlow ? payment.step.name : undefined;
      return { sum, multiplier: isShared ? policy : graph.one, total: payment.total, flow };
    });
}

/** The sum after a month that adds this term. */
export const added = (graph: Graph, { variable }: Sum, { weight, core }: Term): Node =>
  graph.make('add', variable, graph.make('mul', weight, core));

/** The present value of these shares for all the policies of a row, once the sums are complete. */
export function presentValueOf(graph: Graph, shares: readonly Share[]): Node {
  const each = shares.reduce(
    (value, { sum, multiplier }) => graph.make('add', value, graph.make('mul', multiplier, sum.variable)),
    graph.zero,
  );
  return graph.make('mul', graph.ofPolicy({ kind: 'count' }), each);
}

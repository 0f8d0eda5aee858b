// What one projection of a shape must work out and write, with everything that it does not need left out.
import { CASH_FLOWS } from '#policy';
import {
  added,
  adjointOf,
  inOrder,
  Level,
  MONTH_TYPES,
  type MonthType,
  type Node,
  type Shape,
  type Updates,
} from '#product';
import type { Ledger } from '../../tile.js';

export const STAGES = ['opening', ...MONTH_TYPES] as const;
export type Stage = (typeof STAGES)[number];

export interface Request {
  readonly flows?: boolean;
  readonly yearly?: boolean;
  /** With `yearly`, it takes the place of the yearly rows. */
  readonly ledger?: Ledger;
  readonly greeks?: boolean;
}

/** The yearly rows: each cash flow, and then the number in force. */
export const YEAR_FIGURES = [...CASH_FLOWS, 'inForce'] as const;

export interface Write {
  readonly value: Node;
  /** A slot on the tape, in the trace or among what is kept for cohorts; a yearly figure; or an adjoint's table. */
  readonly to: 'tape' | 'trace' | 'kept' | 'year' | 'adjoint';
  readonly index: number;
}

/** One month's work. It first takes some nodes from the tape or the trace: a variable then keeps what it took. */
export interface Work {
  readonly reads?: readonly Write[];
  readonly updates: Updates;
  readonly writes: readonly Write[];
}

export type Pass = Readonly<Record<Stage, Work>>;

export const byStage = <Each>(make: (stage: Stage) => Each): Record<Stage, Each> =>
  Object.fromEntries(STAGES.map((stage) => [stage, make(stage)])) as Record<Stage, Each>;

const updatesIn = (shape: Shape, stage: Stage): Updates =>
  (stage === 'opening' ? shape.opening : shape.months[stage]).updates;

export const rootsOf = ({ updates, writes }: Work): Node[] => [
  ...updates.values(),
  ...writes.map(({ value }) => value),
];

/** Every node that the roots need, in this month or through the variables in the given earlier ones. */
export function behind(shape: Shape, roots: readonly Node[], stages: readonly Stage[] = STAGES): Set<Node> {
  const found = new Set<Node>();
  for (let pending = roots; pending.length > 0;) {
    const nodes = inOrder(pending, (node) => found.has(node));
    for (const node of nodes) found.add(node);
    pending = nodes.flatMap((node) => stages.flatMap((stage) => updatesIn(shape, stage).get(node) ?? []));
  }
  return found;
}

const isVector = ({ level }: Node): boolean => level === Level.Scenario;
const slots = (nodes: Iterable<Node>, to: Write['to']): Write[] =>
  [...new Set(nodes)].map((value, index) => ({ value, to, index }));

/** Totals are weighted afterwards, since a shock can change the weights. All else is the base's alone. */
const cohortWeight = ({ product, algebra: { graph } }: Shape): Node =>
  product.elections.size > 0 ? graph.ofPolicy({ kind: 'cohortWeight' }) : graph.one;

function yearWrites(shape: Shape, type: MonthType, ledger?: Ledger): Write[] {
  const { algebra } = shape;
  const { graph } = algebra;
  const { payments, inForce } = shape.months[type];
  const years = graph.make('div', graph.ofMonth({ kind: 'month' }), graph.constant(12));
  const endsYear = type === 'last' ? graph.no : graph.make('eq', graph.make('floor', years), years);
  const figures = ledger
    ? ledger.lines.flatMap(({ flow, total }) => {
        const own = payments.filter(
          (paid) => paid.step.name === flow && (total ? paid.total === total : paid.inFlow),
        );
        return [own.map(({ amount }) => amount), own.map(({ presentValue }) => presentValue)].map((nodes) =>
          algebra.sum(nodes),
        );
      })
    : YEAR_FIGURES.map((name) => {
        const amounts = payments.filter(({ total }) => total === name).map(({ amount }) => amount);
        return name === 'inForce' ? algebra.select(endsYear, inForce, graph.zero) : algebra.sum(amounts);
      });
  return figures
    .map((each, index): Write => {
      return {
        value: algebra.mul(graph.make('mul', graph.ofPolicy({ kind: 'count' }), cohortWeight(shape)), each),
        to: 'year',
        index,
      };
    })
    .filter(({ value }) => value !== graph.zero);
}

/** The Greeks are those of claims less rider fees. */
const GUARANTEE_VALUE = { claims: 1, riderFees: -1 };

/** A shock to a holding comes in month 0, and so shares the table of its fund's steps, which start in month 1. */
function tableOf({ algebra }: Shape, node: Node): Node | undefined {
  const { input } = node;
  if (input?.kind === 'holdingShock')
    return algebra.graph.ofScenario({ kind: 'fundStep', holding: input.holding });
  return input?.kind === 'deflator' || input?.kind === 'levelShock' ? undefined : node;
}

/** Table 0 of the adjoints is the derivative in each month's log shift, from which the rhos come. The inputs' follow. */
function backwardPass(shape: Shape): { pass: Pass; adjoints: Node[] } {
  const { algebra } = shape;
  const { graph } = algebra;
  const steps = adjointOf(shape, GUARANTEE_VALUE, cohortWeight(shape));
  const adjoints = [
    ...new Set(
      STAGES.flatMap((stage) =>
        [...steps[stage].inputs.keys()].flatMap((node) => tableOf(shape, node) ?? []),
      ),
    ),
  ];
  const hasSteps = adjoints.some(({ input }) => input?.kind === 'fundStep');
  const nextSteps = hasSteps
    ? graph.variable('#adjoint of the next steps', Level.Scenario, true)
    : graph.zero;
  const pass = byStage((stage): Work => {
    const { inputs, updates } = steps[stage];
    const inLogOf = (...kinds: string[]): Node =>
      algebra.sum(
        [...inputs]
          .filter(([{ input }]) => kinds.includes(input?.kind ?? ''))
          .map(([node, adjoint]) => algebra.mul(adjoint, node)),
      );
    // A fund's step moves with shift(j) / shift(j − 1).
    const byShift = algebra.sub(
      algebra.sub(inLogOf('unitValue', 'level', 'fundStep'), inLogOf('deflator')),
      nextSteps,
    );
    const byTable = new Map([...inputs].map(([node, adjoint]) => [tableOf(shape, node), adjoint]));
    const values = [byShift, ...adjoints.map((table) => byTable.get(table) ?? graph.zero)];
    return {
      updates: hasSteps ? new Map([...updates, [nextSteps, inLogOf('fundStep')]]) : updates,
      writes: values.map((value, index) => ({ value, to: 'adjoint', index })),
    };
  });
  return { pass, adjoints };
}

export class Plan {
  /** The totals, and then any named flows, from the variables after the last month. */
  readonly results: readonly Node[];
  readonly forward: Pass;
  readonly backward?: Pass;
  /** The inputs whose adjoints it writes. */
  readonly adjoints: readonly Node[] = [];
  /** The updates that every scenario shares. */
  readonly shared: Readonly<Record<Stage, Updates>>;
  /** Whether an event does anything that a quiet month does not, or a cohort may start at one. */
  readonly hasEvents: boolean;

  constructor(
    readonly shape: Shape,
    readonly request: Request,
  ) {
    const flows = [...(request.flows ? shape.flows.values() : [])].map((flow) =>
      shape.algebra.graph.make('mul', cohortWeight(shape), flow),
    );
    this.results = [...CASH_FLOWS.map((name) => shape.totals[name]), ...flows];
    const years = byStage((stage) =>
      request.yearly && stage !== 'opening' ? yearWrites(shape, stage, request.ledger) : [],
    );
    const back = request.greeks ? backwardPass(shape) : undefined;
    const backRoots = back ? Object.values(back.pass).flatMap(rootsOf) : [];
    const needed = behind(shape, [
      ...this.results,
      ...Object.values(years).flatMap((writes) => writes.map(({ value }) => value)),
      ...backRoots,
    ]);
    const updates = (stage: Stage, byScenario: boolean): Updates =>
      new Map(
        [...updatesIn(shape, stage)].filter(
          ([variable]) => needed.has(variable) && isVector(variable) === byScenario,
        ),
      );

    // Going back, each month restores those of its variables that the adjoint reads.
    const readBack = new Set(inOrder(backRoots));
    const tape = byStage((stage) =>
      slots(
        stage === 'opening'
          ? []
          : [...updates(stage, true).keys()].filter((variable) => readBack.has(variable)),
        'tape',
      ),
    );
    this.shared = byStage((stage) => updates(stage, false));
    this.forward = byStage((stage) => ({
      updates: updates(stage, true),
      writes: [...tape[stage], ...years[stage]],
    }));
    if (back)
      [this.backward, this.adjoints] = [
        byStage((stage) => ({ ...back.pass[stage], reads: tape[stage] })),
        back.adjoints,
      ];

    const signature = (stage: Stage): string =>
      [...this.shared[stage], ...this.forward[stage].updates]
        .flat()
        .concat(years[stage].map(({ value }) => value))
        .map(({ id }) => id)
        .join();
    this.hasEvents = shape.electionRates.size > 0 || signature('quiet') !== signature('event');
  }
}

/**
 * A projection can leave a trace: each month's cores, and the variables before the last month. Assumptions that reach
 * neither change only the cores' weights, so their totals are weighted sums of the trace, in the very same bits.
 */
export class Trace {
  readonly writes: Readonly<Record<Stage, readonly Write[]>>;
  /** The pass that reads it. */
  readonly reweighting: Pass;
  /** The inputs that reach it. */
  readonly inputs: readonly Node[];

  /** `plan` is that of the totals alone. */
  constructor(plan: Plan) {
    const { shape, forward } = plan;
    const { graph } = shape.algebra;
    const sums = [...new Set(shape.shares.map(({ sum }) => sum))].filter(({ variable }) =>
      forward.opening.updates.has(variable),
    );
    const isSum = new Set(sums.map(({ variable }) => variable));
    const carried = [...forward.opening.updates.keys()].filter((variable) => !isSum.has(variable));
    const coresOf = (type: MonthType): Node[] => sums.flatMap(({ terms }) => terms[type]?.core ?? []);
    this.writes = {
      opening: [],
      quiet: slots(coresOf('quiet'), 'trace'),
      event: slots(coresOf('event'), 'trace'),
      last: slots(carried, 'trace'),
    };
    const weighing = (type: MonthType): Work => ({
      reads: this.writes[type],
      updates: new Map(
        sums.flatMap((sum) => (sum.terms[type] ? [[sum.variable, added(graph, sum, sum.terms[type])]] : [])),
      ),
      writes: [],
    });
    this.reweighting = {
      opening: {
        updates: new Map([...forward.opening.updates.keys()].map((variable) => [variable, graph.zero])),
        writes: [],
      },
      quiet: weighing('quiet'),
      event: weighing('event'),
      last: { ...forward.last, reads: this.writes.last },
    };
    const reached = behind(
      shape,
      [...coresOf('quiet'), ...coresOf('event'), ...carried],
      ['opening', 'quiet', 'event'],
    );
    this.inputs = [...reached].filter(({ op }) => op === 'input');
  }
}

import type { Shape } from '#product';
import { byStage, Plan, type Request, Trace } from './plan.js';
import { Projection, widthOf } from './projection.js';
import { Schedule } from './schedule.js';

/** The routines that give what is asked of one shape. Each is made when it is first needed. */
export class Program {
  readonly plan: Plan;
  readonly schedule: Schedule;
  private readonly projections: Partial<Record<'project' | 'trace' | 'reweight', Projection>> = {};
  private ownTrace?: Trace;

  constructor(shape: Shape, request: Request) {
    this.plan = new Plan(shape, request);
    this.schedule = new Schedule(this.plan);
  }

  /** Every program of a shape leaves the same trace. */
  get trace(): Trace {
    const plain = programOf(this.plan.shape, {});
    return (plain.ownTrace ??= new Trace(plain.plan));
  }

  /** `trace` also leaves the trace, and `reweight` reads it. Only the program of the totals alone can reweight. */
  projection(method: 'project' | 'trace' | 'reweight'): Projection {
    const { plan, schedule } = this;
    if (method === 'project')
      return (this.projections[method] ??= new Projection(plan, schedule, plan.forward, 0, method));
    const known = this.projections[method];
    if (known) return known;
    const { writes, reweighting } = this.trace;
    const pass =
      method === 'reweight'
        ? reweighting
        : byStage((stage) => ({
            ...plan.forward[stage],
            writes: [...plan.forward[stage].writes, ...writes[stage]],
          }));
    return (this.projections[method] = new Projection(
      plan,
      schedule,
      pass,
      widthOf(Object.values(writes).flat(), 'trace'),
      method,
    ));
  }
}

const programs = new WeakMap<Shape, Program[]>();

export function programOf(shape: Shape, request: Request): Program {
  let known = programs.get(shape);
  if (!known) programs.set(shape, (known = []));
  const key = (request.flows ? 1 : 0) + (request.yearly ? 2 : 0) + (request.greeks ? 4 : 0);
  return (known[key] ??= new Program(shape, request));
}

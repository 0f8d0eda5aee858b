import type { Shape } from '#product';
import { byStage, type Pass, Plan, type Request, Trace, type Write } from './plan.js';
import { Projection } from './projection.js';
import { Schedule } from './schedule.js';

/**
 * - `trace` also leaves the trace, and `reweight` reads it. Only the program of the totals alone can reweight.
 * - `share` also keeps its variables after each event, and `resume` starts from those of one. Neither can give Greeks or
 *   yearly flows, which need every month.
 */
export type Method = 'project' | 'trace' | 'reweight' | 'share' | 'resume';

/** The routines that give what is asked of one shape. Each is made when it is first needed. */
export class Program {
  readonly plan: Plan;
  readonly schedule: Schedule;
  private readonly projections: Partial<Record<Method, Projection>> = {};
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

  projection(method: Method): Projection {
    return (this.projections[method] ??= new Projection(
      this.plan,
      this.schedule,
      this.passOf(method),
      method,
    ));
  }

  private passOf(method: Method): Pass {
    const { forward } = this.plan;
    const kept = [...forward.opening.updates.keys()].map((value, index): Write => ({
      value,
      to: 'kept',
      index,
    }));
    switch (method) {
      case 'project':
        return forward;
      case 'trace':
        return byStage((stage) => ({
          ...forward[stage],
          writes: [...forward[stage].writes, ...this.trace.writes[stage]],
        }));
      case 'reweight':
        return this.trace.reweighting;
      case 'share': {
        const { updates } = forward.event;
        return {
          ...forward,
          event: {
            updates,
            writes: kept.map((write) => ({ ...write, value: updates.get(write.value) ?? write.value })),
          },
        };
      }
      case 'resume':
        return {
          ...forward,
          opening: { reads: kept, updates: new Map(kept.map(({ value }) => [value, value])), writes: [] },
        };
    }
  }
}

const programs = new WeakMap<Shape, Program[]>();
const ledgerPrograms = new WeakMap<Shape, { key: string; program: Program }>();

/** Only a shape's latest is kept. */
function ledgerProgramOf(shape: Shape, request: Request): Program {
  const key = JSON.stringify(request);
  let known = ledgerPrograms.get(shape);
  if (known?.key !== key) ledgerPrograms.set(shape, (known = { key, program: new Program(shape, request) }));
  return known.program;
}

export function programOf(shape: Shape, request: Request): Program {
  if (request.ledger) return ledgerProgramOf(shape, request);
  let known = programs.get(shape);
  if (!known) programs.set(shape, (known = []));
  const key = (request.flows ? 1 : 0) + (request.yearly ? 2 : 0) + (request.greeks ? 4 : 0);
  return (known[key] ??= new Program(shape, request));
}

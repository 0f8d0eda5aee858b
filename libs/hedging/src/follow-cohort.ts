import { exp, log } from '#numerics';
import { type Cohort, stepped } from './book/cohort.js';
import type { Trace } from './book/experience.js';
import type { CohortGrid } from './grid/cohort-grid.js';
import type { Targets } from './strategies/strategy.js';
import type { Timeline } from './timeline.js';
import type { Path } from './world/paths.js';

/** Follows a cohort along one path at a time. Its lists are by month. */
export class CohortTrace implements Trace {
  readonly levels: Float64Array;
  readonly units: Float64Array;
  /** After any step: the log level less the log index, and whether a ratchet has just lifted the base. */
  private readonly shifts: Float64Array;
  private readonly lifted: Uint8Array;
  /** By date. */
  private readonly months: Int32Array;
  private readonly weights = new Float64Array(4);

  constructor(private readonly timeline: Timeline) {
    const byMonth = (): Float64Array => new Float64Array(timeline.months + 2);
    [this.levels, this.units, this.shifts] = [byMonth(), byMonth(), byMonth()];
    this.lifted = new Uint8Array(timeline.months + 1);
    this.months = Int32Array.from(timeline.steps, (_, date) => Math.floor(timeline.month(date)));
  }

  follow(cohort: Cohort, { index, logIndex }: Path): void {
    const { levels, units, shifts, lifted } = this;
    let scale = exp(cohort.logLevel);
    shifts[0] = cohort.logLevel;
    units[1] = 1;
    for (let month = 1; month <= cohort.months; month++) {
      const date = this.timeline.monthEnds[month];
      const step = cohort.steps[month];
      levels[month] = scale * index[date];
      if (step) {
        const { base, account } = stepped(cohort, step, levels[month]);
        scale = account / base / index[date];
        shifts[month] = log(account / base) - logIndex[date];
        units[month + 1] = units[month] * base;
        lifted[month] = cohort.rule === 'ratchet' && base > step.growth ? 1 : 0;
      } else {
        shifts[month] = shifts[month - 1];
        units[month + 1] = units[month];
        lifted[month] = 0;
      }
    }
  }

  /** Adds the cohort's figures on each rebalancing date to the book's. */
  addTargets(
    into: Float64Array,
    { dates, width, axis, beforeRatchet }: Targets,
    { lattice, tables }: CohortGrid,
    path: Path,
    inForce: Float64Array,
  ): void {
    const { weights } = this;
    for (let k = 0, at = 0; k < tables.length; k++, at += width) {
      const date = dates[k];
      const month = this.months[date];
      const y = path.logIndex[date] + this.shifts[month];
      const scale = this.units[month + 1] * inForce[month];
      if (axis && path.logImpliedVolatility) {
        const first = axis.locate(path.logImpliedVolatility[date], weights);
        for (let v = 0; v < 4; v++)
          lattice.addTo(
            into,
            at,
            scale * weights[v],
            y,
            tables[k],
            width,
            (first + v) * lattice.size * width,
          );
      } else if (beforeRatchet && this.lifted[month] && this.timeline.monthEnds[month] === date) {
        // Just before the ratchet the value was in proportion to the account, so delta held all of it in the index.
        weights[0] = weights[1] = 0;
        lattice.addTo(weights, 0, scale, y, tables[k], width);
        into[at] += weights[0];
        into[at + 1] += weights[0];
      } else {
        lattice.addTo(into, at, scale, y, tables[k], width);
      }
    }
  }
}

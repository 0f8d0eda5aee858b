import { type Box, exp, log } from '#numerics';

/** Parameters by name, in yearly units. */
export type Values = Readonly<Record<string, number>>;

export interface Parameter {
  readonly name: string;
  readonly lower: number;
  readonly upper: number;
  /** It is sought by its logarithm, or in multiples of this. */
  readonly unit: 'log' | number;
  /**
   * Where a parameter trades off against the others, the search moves a steadier figure, such as the mean or the
   * variance. The bounds and starts are then that figure's, and this gives the parameter from it and those listed before.
   */
  readonly from?: (figure: number, others: Values) => number;
}

/** The lower bound, in units, of a parameter that acts only through its square. At 0 it has no slope to leave by. */
export const NEAR_ZERO = 0.01;

export const positive = (name: string, lower: number, upper: number): Parameter => ({
  name,
  lower,
  upper,
  unit: 'log',
});

export const between = (name: string, lower: number, upper: number, unit = 1): Parameter => ({
  name,
  lower,
  upper,
  unit,
});

const coordinate = ({ unit }: Parameter, value: number): number =>
  unit === 'log' ? log(value) : value / unit;

/** The parameters that are not held, as the coordinates of a search. */
export class Space implements Box {
  readonly free: readonly Parameter[];
  readonly lower: readonly number[];
  readonly upper: readonly number[];

  constructor(
    readonly parameters: readonly Parameter[],
    readonly held: Values,
  ) {
    this.free = parameters.filter(({ name }) => !(name in held));
    this.lower = this.free.map((parameter) => coordinate(parameter, parameter.lower));
    this.upper = this.free.map((parameter) => coordinate(parameter, parameter.upper));
  }

  point(start: Values): number[] {
    return this.free.map((parameter, i) =>
      Math.min(Math.max(coordinate(parameter, start[parameter.name]), this.lower[i]), this.upper[i]),
    );
  }

  values(point: readonly number[]): Values {
    const values: Record<string, number> = { ...this.held };
    this.free.forEach(({ name, unit, from }, i) => {
      const figure = unit === 'log' ? exp(point[i]) : point[i] * unit;
      values[name] = from ? from(figure, values) : figure;
    });
    return values;
  }

  /** The coordinates that are not on a bound. */
  inside(point: readonly number[]): number[] {
    return [...point.keys()].filter(
      (i) => Math.min(point[i] - this.lower[i], this.upper[i] - point[i]) > 1e-6,
    );
  }
}

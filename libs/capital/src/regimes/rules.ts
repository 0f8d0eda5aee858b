import type { Fault } from '#errors';
import type { TermTable } from '#market';
import type { Correlations, Parameter, ParameterValue, Regime } from './regime.js';
import { structureOf } from './registry.js';
import type { Structure } from './structure.js';

/**
 * Reads a regime for one calculation, and notes what was used. A missing figure is noted and read as nothing, so
 * that one rehearsal of the calculation finds every input that it needs.
 */
export class Rules {
  private readonly used = new Set<string>();
  private readonly lacking = new Map<string, string>();

  constructor(readonly regime: Regime) {}

  get structure(): Structure {
    return structureOf(this.regime);
  }

  get missing(): Fault[] {
    return [...this.lacking].map(([path, cause]) => ({ path, cause }));
  }

  /** Those that were used and are not confirmed, by key. */
  get caveats(): (Parameter & { key: string })[] {
    return [...this.used]
      .sort()
      .map((key) => ({ key, ...this.regime.parameters[key] }))
      .filter(({ status }) => status !== 'confirmed');
  }

  has(key: string): boolean {
    return Object.hasOwn(this.regime.parameters, key);
  }

  number(key: string): number {
    return (this.read(key) ?? 0) as number;
  }

  /** For a figure that only some regimes have. */
  optional(key: string): number | undefined {
    return this.has(key) ? this.number(key) : undefined;
  }

  /** Whether there is a figure, which does not count as using it. */
  isGiven(key: string): boolean {
    return this.has(key) && this.regime.parameters[key].value !== null;
  }

  /** One number stands for every term. */
  byTerm(key: string): TermTable {
    const value = this.read(key) ?? [];
    return (typeof value === 'number' ? [[0, value]] : value) as TermTable;
  }

  table(key: string): TermTable {
    return (this.read(key) ?? []) as TermTable;
  }

  correlations(key: string): Correlations {
    return (this.read(key) ?? {}) as Correlations;
  }

  /** Notes that a formula of the regime was followed, if the regime lists it. */
  follow(key: string): void {
    if (this.has(key)) this.read(key);
  }

  /** Notes that the specification lacks something other than a parameter. */
  require(path: string, reason: string): void {
    this.lacking.set(path, `is required: ${reason}`);
  }

  private read(key: string): ParameterValue | null {
    if (!this.has(key)) throw new Error(`the regime ${this.regime.name} has no parameter ${key}`);
    const { value, description, source } = this.regime.parameters[key];
    this.used.add(key);
    if (value === null)
      this.require(`parameters.${key}`, `${description}. Highwater has no figure for it; see ${source}`);
    return value;
  }
}

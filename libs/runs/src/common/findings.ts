import { FaultList, InputError, type Fault } from '#errors';
import type { InputCatalogue } from './inputs.js';

/** What `resolve` has to tell the user. */
export class Findings {
  readonly faults = new FaultList();
  readonly warnings: string[] = [];

  /** Runs a check that throws, and keeps its faults, so that the other checks run too. */
  check<Result>(check: () => Result, place: Omit<Fault, 'cause'> = {}): Result | undefined {
    try {
      return check();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      for (const fault of error.faults) this.faults.add({ ...place, ...fault });
      return undefined;
    }
  }
}

/** A kind's `resolve`, from one that notes what it finds. Any fault that it leaves noted is thrown. */
export const withFindings =
  <Spec, Basis>(resolve: (spec: Spec, catalogue: InputCatalogue, findings: Findings) => Promise<Basis>) =>
  async (spec: Spec, catalogue: InputCatalogue): Promise<{ basis: Basis; warnings: string[] }> => {
    const findings = new Findings();
    const basis = await resolve(spec, catalogue, findings);
    findings.faults.throwIfAny();
    return { basis, warnings: findings.warnings };
  };

import { type Fault, FaultList, InputError } from '#errors';

/** What `resolve` has to tell the user. */
export class Findings {
  readonly faults = new FaultList();
  readonly warnings: string[] = [];

  /** Runs a check that throws, and keeps its faults, so that the other checks run too. */
  check<Result>(check: () => Result, place: Pick<Fault, 'file' | 'path'> = {}): Result | undefined {
    try {
      return check();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      for (const fault of error.faults) this.faults.add({ ...place, ...fault });
      return undefined;
    }
  }
}

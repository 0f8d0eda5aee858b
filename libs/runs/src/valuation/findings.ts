import { FaultList, InputError } from '#errors';

/** What `resolve` has to tell the user. */
export class Findings {
  readonly faults = new FaultList();
  readonly warnings: string[] = [];

  /** Runs a check that throws, and keeps its faults, so that the other checks run too. */
  check(check: () => unknown, file?: string): void {
    try {
      check();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      for (const fault of error.faults) this.faults.add(file === undefined ? fault : { file, ...fault });
    }
  }
}

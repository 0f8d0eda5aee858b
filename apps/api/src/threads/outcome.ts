import { InputError, NumericalError, type Fault } from '#errors';

/** An error's class is lost between threads, so a refusal crosses as data. */
export type Outcome<T> = { value: T } | { faults: readonly Fault[]; omitted: number } | { failure: string };

export async function outcomeOf<T>(work: () => T | Promise<T>): Promise<Outcome<T>> {
  try {
    return { value: await work() };
  } catch (error) {
    if (error instanceof InputError) return { faults: error.faults, omitted: error.omitted };
    if (error instanceof NumericalError) return { failure: error.message };
    throw error;
  }
}

export function valueOf<T>(outcome: Outcome<T>): T {
  if ('faults' in outcome) throw new InputError(outcome.faults, outcome.omitted);
  if ('failure' in outcome) throw new NumericalError(outcome.failure);
  return outcome.value;
}

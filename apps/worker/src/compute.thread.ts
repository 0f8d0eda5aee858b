// The entry of each computing thread.
import { Piscina } from 'piscina';
import { InputError, NumericalError } from '#errors';
import { KernelChooser, type Computed, type KernelSettings } from '#native';
import { runKind } from '#runs';

export interface ComputeRequest {
  readonly kind: string;
  readonly basis: unknown;
  readonly task: unknown;
  readonly data: Uint8Array[][];
  /** The whole run's, in policy-scenario-months. */
  readonly runWork: number;
}

/** An error's class is lost between threads, so one that would recur is returned as a refusal. */
export type ComputeReply = Computed<Uint8Array> | { refusal: string };

const chooser = new KernelChooser(Piscina.workerData as KernelSettings);

export default function compute({ kind, basis, task, data, runWork }: ComputeRequest): ComputeReply {
  try {
    return chooser.compute(runWork, () => runKind(kind).compute(basis, task, data));
  } catch (error) {
    if (error instanceof InputError || error instanceof NumericalError) return { refusal: error.message };
    throw error;
  }
}

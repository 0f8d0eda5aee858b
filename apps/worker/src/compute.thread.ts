// The entry of each computing thread.
import { InputError, NumericalError } from '#errors';
import { runKind } from '#runs';

export interface ComputeRequest {
  readonly kind: string;
  readonly basis: unknown;
  readonly task: unknown;
  readonly data: Uint8Array[][];
}

/** An error's class is lost between threads, so one that would recur is returned as a refusal. */
export type ComputeReply = { partial: Uint8Array } | { refusal: string };

export default function compute({ kind, basis, task, data }: ComputeRequest): ComputeReply {
  try {
    return { partial: runKind(kind).compute(basis, task, data) };
  } catch (error) {
    if (error instanceof InputError || error instanceof NumericalError) return { refusal: error.message };
    throw error;
  }
}

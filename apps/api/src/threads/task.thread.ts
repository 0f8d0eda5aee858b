// The entry of each thread that works for a request.
import type { MessagePort } from 'node:worker_threads';
import { outcomeOf, valueOf, type Outcome } from './outcome.js';
import { perform, type Host, type Tasks } from './tasks.js';

export interface TaskRequest {
  readonly name: keyof Tasks;
  readonly input: unknown;
  /** The host's functions, which are called through `port`. */
  readonly calls: readonly string[];
  readonly port: MessagePort;
}

export interface Call {
  readonly id: number;
  readonly name: string;
  readonly args: unknown[];
}

export type Answer = { readonly id: number } & Outcome<unknown>;

export default function work({ name, input, calls, port }: TaskRequest): Promise<Outcome<unknown>> {
  const waiting = new Map<number, (answer: Answer) => void>();
  let asked = 0;
  port.on('message', (answer: Answer) => {
    waiting.get(answer.id)?.(answer);
    waiting.delete(answer.id);
  });
  async function ask(call: string, args: unknown[]): Promise<unknown> {
    const id = asked++;
    port.postMessage({ id, name: call, args } satisfies Call);
    return valueOf(await new Promise<Answer>((resolve) => waiting.set(id, resolve)));
  }
  const host: Host = Object.fromEntries(calls.map((call) => [call, (...args) => ask(call, args)]));
  return outcomeOf(() => perform(name, input, host));
}

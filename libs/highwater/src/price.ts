import { FaultList, InputError, NumericalError } from '#errors';
import { firstPassage } from '#pricing';
import { validate } from '#runs';
import { type ChainResult, type OptionResult, priceOption } from './price-option.js';
import { type PolicyResult, pricePolicy } from './price-policy.js';
import {
  type OptionRequest,
  optionRequest,
  type PassageRequest,
  passageRequest,
  type PolicyRequest,
  policyRequest,
  type PriceRequest,
  productRequest,
} from './request.js';

export interface PassageResult {
  /** Element n is the chance that the first passage is at move n. */
  readonly probabilities: number[];
  /** The chance that it comes after the last of them. */
  readonly later: number;
  readonly mean: number;
  readonly method: 'recurrence';
}

export type PriceResult = OptionResult | ChainResult | PolicyResult | PassageResult;

export interface PriceOptions {
  /** Where the files that a request names are looked for. Without it, no file is opened. */
  readonly folder?: string;
  /** The request's own file, for messages. */
  readonly file?: string;
  /** A bound on the size of the answer: the strikes, policies and moves of all the requests together. */
  readonly mostRows?: number;
}

/** A model's fault is placed from its own top, or as in a run's market. The user needs its place in the request. */
async function namingModel(
  model: object,
  work: () => PriceResult | Promise<PriceResult>,
): Promise<PriceResult> {
  try {
    return await work();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const placed = (path: string): string =>
      path.split('.')[0] in model ? `model.${path}` : path.replace(/^market\.indices\.\w+\./, '');
    throw new InputError(
      error.faults.map((fault) => (fault.path ? { ...fault, path: placed(fault.path) } : fault)),
      error.omitted,
    );
  }
}

interface Job {
  readonly rows: number;
  run(): PriceResult | Promise<PriceResult>;
}

function passage({ distance, moves }: PassageRequest['firstPassage']): PassageResult {
  const probabilities = [...firstPassage(distance, moves)];
  const later = Math.max(0, 1 - probabilities.reduce((sum, chance) => sum + chance));
  return { probabilities, later, mean: distance * distance, method: 'recurrence' };
}

/** Checks a request, and returns what will price it. */
function prepare(request: unknown, folder?: string): Job {
  const has = (key: string): boolean => typeof request === 'object' && request !== null && key in request;
  if (has('firstPassage')) {
    const { firstPassage } = validate(passageRequest, request);
    return { rows: firstPassage.moves, run: () => passage(firstPassage) };
  }
  if (has('policy') || (has('assumptions') && !has('option'))) {
    const parsed = has('product') ? validate(productRequest, request) : validate(policyRequest, request);
    return { rows: 1, run: () => namingModel(parsed.model, () => pricePolicy(parsed, folder)) };
  }
  const parsed = validate(optionRequest, request);
  return {
    rows: parsed.option.strikes?.length ?? 1,
    run: () => namingModel(parsed.model, () => priceOption(parsed)),
  };
}

/** As `price`, for a document that nothing has checked yet. */
export async function priceDocument(
  document: unknown,
  { folder, file, mostRows = Infinity }: PriceOptions = {},
): Promise<PriceResult | PriceResult[]> {
  const listed = Array.isArray(document);
  const faults = new FaultList(file);
  const note = (error: unknown, i: number): undefined => {
    if (error instanceof NumericalError && listed) throw new NumericalError(`[${i}]: ${error.message}`);
    if (!(error instanceof InputError)) throw error;
    for (const fault of error.faults)
      faults.add(listed ? { ...fault, path: [`[${i}]`, fault.path].filter(Boolean).join('.') } : fault);
    return undefined;
  };

  // Every request is checked before any is priced.
  const jobs = (listed ? (document as unknown[]) : [document]).map((request, i) => {
    try {
      return prepare(request, folder);
    } catch (error) {
      return note(error, i);
    }
  });
  const rows = jobs.reduce((sum, job) => sum + (job?.rows ?? 0), 0);
  if (rows > mostRows)
    faults.add({ cause: `the answer would have ${rows} rows, and the limit is ${mostRows}` });
  faults.throwIfAny();
  const results: PriceResult[] = [];
  for (const [i, job] of jobs.entries()) {
    try {
      results.push(await job!.run());
    } catch (error) {
      note(error, i);
    }
  }
  faults.throwIfAny();
  return listed ? results : results[0];
}

/** What `highwater price` does. Bad input is an `InputError`, and a figure that cannot be trusted a `NumericalError`. */
export function price(
  request: OptionRequest & { option: { strike: number } },
  options?: PriceOptions,
): Promise<OptionResult>;
export function price(
  request: OptionRequest & { option: { strikes: number[] } },
  options?: PriceOptions,
): Promise<ChainResult>;
export function price(request: PolicyRequest, options?: PriceOptions): Promise<PolicyResult>;
export function price(request: PassageRequest, options?: PriceOptions): Promise<PassageResult>;
export function price(request: PriceRequest, options?: PriceOptions): Promise<PriceResult>;
export function price(requests: readonly PriceRequest[], options?: PriceOptions): Promise<PriceResult[]>;
export function price(document: unknown, options?: PriceOptions): Promise<PriceResult | PriceResult[]> {
  return priceDocument(document, options);
}

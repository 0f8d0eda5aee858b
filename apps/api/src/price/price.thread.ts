// The entry of each pricing thread.
import { type Fault, InputError, NumericalError } from '#errors';
import { priceDocument, type PriceResult } from '#highwater';

const MOST_ROWS = 100_000;

/** An error's class is lost between threads, so it is returned as data. */
export type PriceReply =
  | { result: PriceResult | PriceResult[] }
  | { faults: readonly Fault[]; omitted: number }
  | { failure: string };

export default async function price(document: unknown): Promise<PriceReply> {
  try {
    // With no folder, no file is opened.
    return { result: await priceDocument(document, { mostRows: MOST_ROWS }) };
  } catch (error) {
    if (error instanceof InputError) return { faults: error.faults, omitted: error.omitted };
    if (error instanceof NumericalError) return { failure: error.message };
    throw error;
  }
}

// The entry of each pricing thread.
import { priceDocument, type PriceResult } from '#highwater';
import { outcomeOf, type Outcome } from '../threads/outcome.js';

const MOST_ROWS = 100_000;

export type PriceReply = Outcome<PriceResult | PriceResult[]>;

export default function price(document: unknown): Promise<PriceReply> {
  // With no folder, no file is opened.
  return outcomeOf(() => priceDocument(document, { mostRows: MOST_ROWS }));
}

import { valueAtTerm, type CurveShock, type TermTable } from '#market';
import type { AssumptionShock } from '#policy';
import { z } from 'zod';
import { creditQualitySchema, type CreditQuality, currencySchema, spreadFactorSchema } from './hedges.js';

export const EQUITY_TYPES = [
  'type1',
  'type2',
  'infrastructure',
  'infrastructure-corporate',
  'global',
  'south-african',
  'other',
] as const;

export const exposureSchema = z.strictObject({
  equityType: z.enum(EQUITY_TYPES).optional(),
  currency: currencySchema.optional().describe('That of its assets, where it is foreign and not hedged'),
  duration: z.number().min(0).max(100).optional().describe('Of a bond index, in years'),
  creditQuality: creditQualitySchema.optional(),
  spreadFactor: spreadFactorSchema.optional(),
});

/** What an index is made of, which decides the shocks that reach it. */
export type Exposure = z.infer<typeof exposureSchema> & {
  readonly name: string;
  readonly class: 'equity' | 'bond' | 'cash' | 'property';
};

/** By credit quality, the share of value lost at each duration. */
export type SpreadTable = Readonly<Record<string, TermTable>>;

export interface VolatilityShock {
  readonly relative: TermTable;
  readonly added: TermTable;
}

export const shockedVolatility = (
  { relative, added }: VolatilityShock,
  volatility: number,
  years: number,
): number => Math.max(0, volatility * (1 + valueAtTerm(relative, years)) + valueAtTerm(added, years));

/** An instant change to the market and the assumptions. Plain data; lists follow the order of the indices. */
export interface Shock {
  /** Factors on each index's level in its own currency, before any move of the curve reaches a bond index. */
  readonly levels?: readonly number[];
  /** Factors on the value of each foreign currency. */
  readonly currencies?: Readonly<Record<string, number>>;
  readonly curve?: CurveShock;
  readonly spread?: SpreadTable;
  readonly volatilities?: readonly number[];
  /** For the indices that it reaches: implied volatility σ at each term becomes σ × (1 + relative) + added. */
  readonly impliedVolatility?: VolatilityShock & { readonly reaches: readonly boolean[] };
  readonly rateVolatility?: number;
  readonly assumptions?: AssumptionShock;
  /** The share of every policy with money in its account that surrenders at once. */
  readonly massLapse?: number;
}

/** Each row is a band: the duration that it starts after, the loss there, and the loss for each further year. */
export function spreadLoss(
  table: SpreadTable | undefined,
  quality: CreditQuality | undefined,
  duration: number,
  factor = 1,
): number {
  if (!table || quality === undefined || quality === 'government') return 0;
  const years = Math.max(1, duration);
  const [start, loss, slope] = table[quality]?.findLast(([from]) => from < years) ?? [0, 0, 0];
  return Math.min(1, factor * (loss + slope * (years - start)));
}

// Listed hedge positions, valued in any market. A notional is in the reporting currency, and negative when sold.
import { InputError } from '#errors';
import { type Curve, type HullWhite, hullWhiteSwaption } from '#market';
import { exp, expm1 } from '#numerics';
import { z } from 'zod';

export const creditQualitySchema = z
  .union([z.literal(Array.from({ length: 19 }, (_, step) => step)), z.enum(['unrated', 'government'])])
  .describe('A credit quality step, up to 6 or, under SAM, 18; "government" bears no charge');
export type CreditQuality = z.infer<typeof creditQualitySchema>;

export const spreadFactorSchema = z
  .number()
  .min(0)
  .max(5)
  .describe("SAM's adjustment of the spread loss for security and rank; 1 unless given");

export const currencySchema = z.string().regex(/^[A-Z]{3}$/, 'must be three capitals, such as "USD"');

export const label = z
  .string()
  .min(1)
  .max(200)
  .refine((text) => !/[\p{Cc}\p{Cs}]/u.test(text), 'must not hold control characters');
const years = z.number().gt(0).max(100);
const rate = z.number().gt(-1).lt(1);
const paymentsPerYear = z.literal([1, 2, 4, 12]).default(1);
const side = z.enum(['payer', 'receiver']).describe('Of the fixed rate');

/** How a derivative is settled, which sets its loss given default. */
export const CLEARINGS = ['cleared', 'cleared-omnibus', 'margined', 'unmargined'] as const;

const position = <Type extends string, Terms extends z.ZodRawShape>(type: Type, terms: Terms) =>
  z.strictObject({
    type: z.literal(type),
    name: label.optional(),
    notional: z.number().min(-1e15).max(1e15).describe('In the reporting currency; negative when sold'),
    years: years.describe('To expiry or maturity'),
    rolled: z
      .union([z.boolean(), z.literal('same-strike')])
      .optional()
      .describe('It is replaced at expiry. An option then counts in full only at the same strike'),
    strategy: label
      .optional()
      .describe('Legs of one strategy are netted; by default, those on one underlying'),
    counterparty: label.optional(),
    clearing: z.enum(CLEARINGS).optional().describe('Unmargined unless given'),
    ...terms,
  });

/** An asset with no maturity. Its notional is its value today. */
const holding = <Type extends string, Terms extends z.ZodRawShape>(type: Type, terms: Terms) =>
  position(type, terms).extend({ years: z.literal(0).default(0).describe('It has no maturity') });

const option = {
  index: label,
  strike: z.number().gt(0).max(100).describe("As a share of the index's level today"),
  volatility: z.number().gt(0).max(3).optional().describe("Implied; the index's model prices it otherwise"),
};

export const hedgeSchema = z.discriminatedUnion('type', [
  position('future', { index: label }),
  position('currency-forward', { currency: currencySchema }),
  position('put', option),
  position('call', option),
  position('swap', { side, rate, paymentsPerYear }),
  position('swaption', { side, rate, paymentsPerYear, tenor: years }),
  position('bond', {
    coupon: rate.default(0),
    paymentsPerYear,
    spread: rate.default(0).describe('Over the curve, continuously compounded'),
    creditQuality: creditQualitySchema.optional(),
    spreadFactor: spreadFactorSchema.optional(),
  }),
  holding('holding', { index: label }),
  holding('cash', { currency: currencySchema.optional() }),
  holding('receivable', {
    overdue: z.boolean().optional().describe('Due from an intermediary for over three months'),
  }),
]);

export type Hedge = z.infer<typeof hedgeSchema>;
export const isDerivative = ({ type }: Pick<Hedge, 'type'>): boolean =>
  !['bond', 'holding', 'cash', 'receivable'].includes(type);

export type Bond = Extract<Hedge, { type: 'bond' }>;

/** A market after a shock. Levels and exchange rates are 1 before it. */
export interface HedgeMarket {
  readonly curve: Curve;
  readonly baseCurve: Curve;
  readonly rates?: HullWhite;
  /** In the index's own currency. */
  level(index: string): number;
  exchangeRate(of: { index: string } | { currency: string }): number;
  /** A put on 1 of the index. */
  put(index: string, strike: number, years: number, volatility?: number): number;
  /** The share of its value that a bond loses to wider spreads. */
  spreadLoss(quality: CreditQuality | undefined, duration: number, factor?: number): number;
}

/** Counted back from maturity, so the first period may be short. */
export const paymentDates = ({
  years,
  paymentsPerYear,
}: {
  years: number;
  paymentsPerYear: number;
}): number[] =>
  Array.from(
    { length: Math.max(1, Math.ceil(years * paymentsPerYear - 1e-9)) },
    (_, i) => years - i / paymentsPerYear,
  );

/** The price of 1 nominal with its accrued interest, and its modified duration. */
function bondPrice(bond: Bond, curve: Curve): { price: number; duration: number } {
  let [price, weighted] = [0, 0];
  paymentDates(bond).forEach((date, i) => {
    const discount = exp(curve.logDiscount(date) - bond.spread * date);
    const value = (bond.coupon / bond.paymentsPerYear + (i === 0 ? 1 : 0)) * discount;
    price += value;
    weighted += date * value;
  });
  const yearlyYield = expm1(bond.spread - curve.logDiscount(bond.years) / bond.years);
  return { price, duration: weighted / price / (1 + yearlyYield) };
}

function unitValue(hedge: Hedge, market: HedgeMarket): number {
  const { curve } = market;
  switch (hedge.type) {
    case 'future':
      return (market.level(hedge.index) - 1) * market.exchangeRate(hedge);
    case 'currency-forward':
      return market.exchangeRate(hedge) - 1;
    case 'put':
    case 'call': {
      const { index, strike, years, volatility } = hedge;
      const level = market.level(index);
      const put = level * market.put(index, strike / level, years, volatility);
      const parity = hedge.type === 'call' ? level - strike * curve.discount(years) : 0;
      return (put + parity) * market.exchangeRate(hedge);
    }
    case 'swap': {
      const annuity = paymentDates(hedge).reduce(
        (sum, date) => sum + Math.min(date, 1 / hedge.paymentsPerYear) * curve.discount(date),
        0,
      );
      // The floating leg is worth par.
      return (hedge.side === 'receiver' ? 1 : -1) * (hedge.rate * annuity + curve.discount(hedge.years) - 1);
    }
    case 'swaption': {
      if (!market.rates) throw new InputError('a swaption needs a Hull-White model in market.rates');
      const { side: type, years: expiry, rate: strike, tenor, paymentsPerYear } = hedge;
      return hullWhiteSwaption(curve, market.rates, { type, expiry, tenor, strike, paymentsPerYear });
    }
    case 'bond': {
      const { duration } = bondPrice(hedge, market.baseCurve);
      return (
        bondPrice(hedge, curve).price *
        (1 - market.spreadLoss(hedge.creditQuality, duration, hedge.spreadFactor))
      );
    }
    case 'holding':
      return market.level(hedge.index) * market.exchangeRate(hedge);
    case 'cash':
      return hedge.currency ? market.exchangeRate({ currency: hedge.currency }) : 1;
    case 'receivable':
      return 1;
  }
}

export const hedgeValue = (hedge: Hedge, market: HedgeMarket): number =>
  hedge.notional * unitValue(hedge, market);

/** It catches a percentage, or a level of the index, that was written for a share. */
export const isStrikeUnlikely = (hedge: Hedge): boolean => 'strike' in hedge && hedge.strike > 5;
export const UNLIKELY_STRIKE = "is taken as a multiple of the index's level today; write 90% as 0.9";

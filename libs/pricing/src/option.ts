import { InputError } from '#errors';

export type OptionType = 'put' | 'call';

export interface FlatMarket {
  readonly rate: number;
  readonly dividendYield?: number;
}

export interface EuropeanOption {
  readonly type: OptionType;
  readonly spot: number;
  readonly strike: number;
  readonly years: number;
}

/** European options that differ only in their strikes. */
export interface OptionChain extends Omit<EuropeanOption, 'strike'> {
  readonly strikes: ArrayLike<number>;
}

export interface Sensitivities {
  readonly price: number;
  readonly delta: number;
  readonly gamma: number;
}

export function checkChain(
  { rate, dividendYield = 0 }: FlatMarket,
  { spot, strikes, years }: OptionChain,
): void {
  const refuse = (path: string, need: string, value: number): never => {
    throw new InputError({ path, cause: `must be ${need}, not ${value}` });
  };
  if (!Number.isFinite(rate)) refuse('rate', 'a number', rate);
  if (!Number.isFinite(dividendYield)) refuse('dividendYield', 'a number', dividendYield);
  if (!(spot > 0 && spot < Infinity)) refuse('spot', 'above 0', spot);
  if (!(years >= 0 && years < Infinity)) refuse('years', 'at least 0', years);
  for (let i = 0; i < strikes.length; i++) {
    if (!(strikes[i] >= 0 && strikes[i] < Infinity)) refuse('strike', 'at least 0', strikes[i]);
  }
}

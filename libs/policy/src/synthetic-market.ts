export interface SyntheticMarket {
  readonly indices: readonly { readonly name: string; readonly sigma: number }[];
  readonly correlation: number[][];
  readonly funds: Record<string, { weights: Record<string, number>; fee: number }>;
}

/** The made-up indices and funds that the synthetic book invests in. */
export const SYNTHETIC_MARKET: SyntheticMarket = {
  indices: [
    { name: 'large-cap', sigma: 0.16 },
    { name: 'small-cap', sigma: 0.21 },
    { name: 'international', sigma: 0.18 },
    { name: 'bonds', sigma: 0.045 },
    { name: 'money', sigma: 0.005 },
  ],
  correlation: [
    [1, 0.8, 0.7, 0.1, 0],
    [0.8, 1, 0.6, 0.05, 0],
    [0.7, 0.6, 1, 0.1, 0],
    [0.1, 0.05, 0.1, 1, 0.2],
    [0, 0, 0, 0.2, 1],
  ],
  funds: {
    1: { weights: { 'large-cap': 1 }, fee: 0.0025 },
    2: { weights: { 'small-cap': 1 }, fee: 0.006 },
    3: { weights: { international: 1 }, fee: 0.0055 },
    4: { weights: { bonds: 1 }, fee: 0.002 },
    5: { weights: { money: 1 }, fee: 0.001 },
    6: { weights: { 'large-cap': 0.75, 'small-cap': 0.25 }, fee: 0.004 },
    7: { weights: { 'large-cap': 0.45, 'small-cap': 0.15, international: 0.4 }, fee: 0.005 },
    8: { weights: { 'large-cap': 0.4, international: 0.2, bonds: 0.4 }, fee: 0.0045 },
    9: { weights: { 'large-cap': 0.25, bonds: 0.6, money: 0.15 }, fee: 0.0035 },
    10: {
      weights: { 'large-cap': 0.35, 'small-cap': 0.2, international: 0.25, bonds: 0.15, money: 0.05 },
      fee: 0.0065,
    },
  },
};

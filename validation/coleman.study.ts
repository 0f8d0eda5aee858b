import type { ModelParameters } from '#market';
import { lookbackPeriods, Pricer, ratchetValue } from '#pricing';
import type { Study } from './study.js';

const lookback = (model: ModelParameters): number =>
  ratchetValue(new Pricer(model, { rate: 0.05 }), lookbackPeriods(10)).value({ account: 100, base: 100 });

export default {
  title: 'Coleman, Kim, Li and Patron (2006): prices',
  tables: () => [
    {
      title: 'Tables 1 and 2: the initial cost of a delta hedge',
      basis: 'The price of a ten-year put on a yearly ratchet, by backward recursion. Account 100, r 5%.',
      decimals: 2,
      agreesWithin: 0.05,
      rows: [
        {
          label: 'Black-Scholes, σ 0.2',
          printed: 20,
          reference: 20,
          ours: lookback({ type: 'black-scholes', sigma: 0.2 }),
        },
        {
          label: 'Merton, σ 0.15, λ 0.2, jumps −0.3 ± 0.15',
          printed: 20.8,
          reference: 20.83,
          ours: lookback({
            type: 'merton',
            sigma: 0.15,
            lambda: 0.2,
            jumpMean: -0.3,
            jumpSd: 0.15,
            measure: { riskAversion: 1 },
          }),
        },
      ],
    },
  ],
} satisfies Study;

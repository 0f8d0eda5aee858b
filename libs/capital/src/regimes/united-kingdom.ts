import { confirmedBy, unconfirmedBy, type Regime } from './regime.js';
import { SOLVENCY2 } from './solvency2.js';

const regulation = confirmedBy('SI 2023/1347, regulation 7B');
const RULEBOOK = 'the PRA Rulebook';

const carriedOver = Object.entries(SOLVENCY2.parameters).map(
  ([key, parameter]) =>
    [
      key,
      {
        ...parameter,
        status: 'unconfirmed',
        source: `As in the European Union; check against ${RULEBOOK}`,
      } as const,
    ] as const,
);

export const SOLVENCY_UK: Regime = {
  name: 'solvency-uk',
  title: 'Solvency UK standard formula',
  family: 'solvency2',
  structure: { ...SOLVENCY2.structure, adjustmentPublisher: 'the PRA', disclosures: [] },
  version: '2026-12-21',
  appliesFrom: '2024-12-31',
  currency: 'GBP',
  parameters: {
    ...Object.fromEntries(carriedOver),
    'riskMargin.costOfCapital': regulation('Cost of capital', 'share', 0.04),
    'riskMargin.decay': regulation('Yearly decay of future capital, for long-term business', 'share', 0.9),
    'riskMargin.decayFloor': unconfirmedBy('Seen only at second hand; check against SI 2023/1347')(
      'Least weight on future capital',
      'share',
      0.25,
    ),
    'mcr.absoluteFloor': unconfirmedBy(`Not seen; check against ${RULEBOOK}`)(
      'Absolute floor of the MCR, in pounds',
      'amount',
      3_500_000,
    ),
  },
};

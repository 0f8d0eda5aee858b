// The templates of own funds, the SCR and the MCR.
import type { Capital } from '#runs';
import type { Section } from '../../document.js';
import { grid, lineOf, netAndGross, template, type Line } from './grid.js';

export function ownFunds({
  ownFunds: funds,
  scr,
  mcr,
  profitInFuturePremiums,
  deferredTax,
}: Capital): Section {
  const tiers = (of: typeof funds.available): number[] => [
    of.total,
    of.tier1,
    of.restrictedTier1,
    of.tier2,
    of.tier3,
  ];
  const { available } = funds;
  const asset = deferredTax && Math.max(0, -deferredTax.liability);
  // A result of engine 2 has none.
  const { foreseeableDividends: dividends = 0 } = funds as Partial<typeof funds>;
  return template(
    'S.23.01',
    'Own funds',
    grid(
      {
        C0010: 'Total',
        C0020: 'Tier 1 unrestricted',
        C0030: 'Tier 1 restricted',
        C0040: 'Tier 2',
        C0050: 'Tier 3',
      },
      [
        ['Net deferred tax assets', 'R0160', asset, null, null, null, asset],
        ['Basic own funds', 'R0290', ...tiers(available)],
        ['Available to meet the SCR', 'R0500', ...tiers(available)],
        [
          'Available to meet the MCR',
          'R0510',
          ...tiers({ ...available, total: available.total - available.tier3 }).slice(0, 4),
        ],
        ['Eligible to meet the SCR', 'R0540', ...tiers(funds.eligibleForScr)],
        ['Eligible to meet the MCR', 'R0550', ...tiers(funds.eligibleForMcr).slice(0, 4)],
        ['SCR', 'R0580', scr],
        ['MCR', 'R0600', mcr],
        ['Eligible own funds over the SCR', 'R0620', { value: funds.scrRatio, format: 'percent' }],
        ['Eligible own funds over the MCR', 'R0640', { value: funds.mcrRatio, format: 'percent' }],
      ],
    ),
    grid(
      { C0060: 'Value' },
      [
        ['Foreseeable dividends', 'R0720', dividends],
        ['Expected profits in future premiums, life', 'R0770', profitInFuturePremiums],
      ],
      'Reconciliation reserve and expected profits',
    ),
  );
}

export function requirement(capital: Capital): Section {
  const tax = capital.deferredTax;
  const module = (label: string, code: string, gross: number): Line => [
    label,
    code,
    ...netAndGross(capital, gross),
  ];
  return template(
    'S.25.01',
    'Solvency capital requirement',
    grid({ C0030: 'Net', C0040: 'Gross' }, [
      module('Market risk', 'R0010', capital.market.total),
      module('Counterparty default risk', 'R0020', capital.default),
      module('Life underwriting risk', 'R0030', capital.life.total),
      module('Health underwriting risk', 'R0040', capital.health),
      module('Non-life underwriting risk', 'R0050', capital.nonLife),
      module('Diversification', 'R0060', capital.diversification),
      module('Intangible asset risk', 'R0070', capital.intangibles),
      module('Basic SCR', 'R0100', capital.bscr),
    ]),
    grid(
      { C0100: 'Value' },
      [
        ['Operational risk', 'R0130', capital.operational],
        ['Loss absorption by technical provisions', 'R0140', lineOf(capital, 'technicalProvisions')],
        ['Loss absorption by deferred taxes', 'R0150', lineOf(capital, 'deferredTaxes')],
        ['SCR before add-on', 'R0200', capital.scr - capital.addOn],
        ['Capital add-on', 'R0210', capital.addOn],
        ['SCR', 'R0220', capital.scr],
      ],
      'Calculation of the SCR',
    ),
    ...(tax
      ? [
          grid(
            { C0130: 'Loss absorbed' },
            [
              ['Loss absorption by deferred taxes', 'R0640', lineOf(capital, 'deferredTaxes')],
              ['By the reversal of deferred tax liabilities', 'R0650', -tax.byReversal],
              ['By probable future profits', 'R0660', -tax.byFutureProfits],
              ['By carry-back', 'R0670', -tax.byCarryBack],
              ['The most that could be absorbed', 'R0690', -tax.greatest],
            ],
            'Deferred taxes',
          ),
        ]
      : []),
  );
}

export function minimum({ minimum: { volumes, ...mcr }, scr }: Capital): Section {
  return template(
    'S.28.01',
    'Minimum capital requirement',
    grid({ C0040: 'Result', C0050: 'Net best estimate', C0060: 'Net capital at risk' }, [
      ['Linear formula for life obligations', 'R0200', mcr.linear],
      ['With-profit guaranteed benefits', 'R0210', null, volumes.guaranteed],
      ['Future discretionary benefits', 'R0220', null, volumes.discretionary],
      ['Index-linked and unit-linked', 'R0230', null, volumes.linked],
      ['Other life', 'R0240', null, volumes.other],
      ['Capital at risk', 'R0250', null, null, volumes.capitalAtRisk],
    ]),
    grid(
      { C0070: 'Value' },
      [
        ['Linear MCR', 'R0300', mcr.linear],
        ['SCR', 'R0310', scr],
        ['MCR cap', 'R0320', mcr.cap],
        ['MCR floor', 'R0330', mcr.floor],
        ['Combined MCR', 'R0340', mcr.combined],
        ['Absolute floor', 'R0350', mcr.absoluteFloor],
        ['MCR', 'R0400', mcr.mcr],
      ],
      'Calculation of the MCR',
    ),
  );
}

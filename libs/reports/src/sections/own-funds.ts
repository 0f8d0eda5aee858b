// The balance sheet, and what stands behind its lines for reinsurance, default and tax.
import type { Capital } from '#runs';
import {
  figureRow,
  money,
  pick,
  strong,
  table,
  text,
  type Block,
  type Row,
  type Section,
} from '../document.js';

export function ownFundsTable(
  capital: Capital,
  { accountValue, bestEstimate }: Record<'accountValue' | 'bestEstimate', number>,
): Block {
  const { ownFunds, riskMargin, technicalProvisions, measures, volatilityAdjustment } = capital;
  // A result of engine 2 has none of these.
  const {
    recoverables = 0,
    deferredTax = 0,
    foreseeableDividends = 0,
  } = ownFunds as Partial<typeof ownFunds>;
  const unlessZero = (label: string, amount: number) => amount !== 0 && [label, amount];
  return table(
    'Own funds',
    [text(), ...money('Amount')],
    [
      ['Assets held for unit-linked contracts', accountValue],
      ['Listed hedges and other assets', ownFunds.hedges],
      unlessZero('Recoverable from reinsurers', recoverables),
      ['Other assets less other liabilities', ownFunds.otherNetAssets],
      ['Less technical provisions', technicalProvisions],
      { cells: figureRow('bestEstimate', bestEstimate), indent: 1 },
      ...(measures?.adjustments ?? []).map(({ amount, reason }): Row => ({
        cells: [`Adjustment: ${reason}`, amount],
        indent: 1,
      })),
      { cells: figureRow('riskMargin', riskMargin), indent: 1 },
      unlessZero(deferredTax > 0 ? 'Less deferred tax' : 'Deferred tax asset', Math.abs(deferredTax)),
      unlessZero('Less foreseeable dividends', foreseeableDividends),
      strong(...figureRow('ownFunds', ownFunds.total)),
      unlessZero(
        'Of which expected profit in future premiums, before tax',
        capital.profitInFuturePremiums ?? 0,
      ),
      unlessZero(
        'Of which from the volatility adjustment, before reinsurance and tax',
        volatilityAdjustment?.benefit ?? 0,
      ),
    ],
  );
}

export const creditAndTax = ({
  measures,
  reinsurance,
  counterparties = [],
  deferredTax: tax,
  scr,
}: Capital): Section => ({
  title: 'Reinsurance, default and tax',
  tab: 'capital',
  blocks: [
    reinsurance &&
      table(
        'Gross and net of reinsurance',
        [text(), ...money('Gross', 'Reinsurance', 'Net')],
        [
          ['Best estimate', reinsurance.gross, -reinsurance.recoverable, reinsurance.net],
          ['SCR', reinsurance.scrWithout, scr - reinsurance.scrWithout, scr],
        ],
      ),
    table(
      'Treaties',
      [text('Treaty'), text('Reinsurer'), ...money('Ceded', 'Expected default', 'Recoverable')],
      (measures?.treaties ?? []).map((treaty) =>
        pick(treaty, ['name', 'reinsurer', 'ceded', 'expectedDefault', 'recoverable']),
      ),
    ),
    table(
      'Counterparties',
      [text('Name'), ...money('Loss given default'), ['Probability of default', 'precise']],
      counterparties.map((party) => pick(party, ['name', 'lossGivenDefault', 'probability'])),
    ),
    tax &&
      table(
        'Deferred tax',
        [text(), ...money('Amount')],
        [
          ["On this business's margins", tax.onBook],
          ['On all else', tax.otherLiability],
          tax.unrecognised !== 0 && ['An asset that cannot be recovered', tax.unrecognised],
          strong('Net liability', tax.liability),
          ['Loss absorbed by its reversal', tax.byReversal],
          ['By carry-back', tax.byCarryBack],
          ['By future profits', tax.byFutureProfits],
          ['The most that tax could absorb', tax.greatest],
        ],
      ),
  ],
});

// The templates of the SCR's modules.
import type { Capital } from '#runs';
import type { Section } from '../../document.js';
import { grid, lineOf, netAndGross, template, type Line } from './grid.js';

const SHOCK_COLUMNS = {
  C0020: 'Assets before',
  C0030: 'Liabilities before',
  C0040: 'Assets after',
  C0050: 'Liabilities after, net',
  C0060: 'Net charge',
  C0070: 'Liabilities after, gross',
  C0080: 'Gross charge',
};

/** `key` names a prescribed shock, whose balance sheet is then shown. */
function shockLine(capital: Capital, label: string, code: string, source: number | string): Line {
  const shock = capital.shocks.find(({ key }) => key === source);
  const [net, gross] = netAndGross(
    capital,
    typeof source === 'number' ? source : Math.max(0, shock?.loss ?? 0),
  );
  if (!shock) return [label, code, null, null, null, null, net, null, gross];
  const { assets, liabilities } = shock;
  return [
    label,
    code,
    assets.before,
    liabilities.before,
    assets.after,
    net === null ? null : liabilities.after,
    net,
    liabilities.after,
    gross,
  ];
}

/** The charges of the currencies for which that direction is the worse. */
function currencyCharge({ shocks }: Capital, direction: 'up' | 'down'): number {
  const lossOf = (key: string): number => shocks.find((shock) => shock.key === key)?.loss ?? 0;
  return shocks
    .filter(({ key }) => key.startsWith('currency.') && key.endsWith('.up'))
    .map(({ key, loss }) => ({ up: loss, down: lossOf(key.replace(/up$/, 'down')) }))
    .reduce(
      (sum, each) =>
        sum + ((each.up > each.down ? 'up' : 'down') === direction ? Math.max(0, each[direction]) : 0),
      0,
    );
}

export function modules(capital: Capital): (Section | undefined)[] {
  const { market, life } = capital;
  const lines = (...rows: [string, string, number | string][]): Line[] =>
    rows.map((row) => shockLine(capital, ...row));
  return [
    template(
      'S.26.01',
      'Market risk',
      grid(
        SHOCK_COLUMNS,
        lines(
          ['Interest rate risk', 'R0100', market.interest],
          ['Rates down', 'R0110', 'interest.down'],
          ['Rates up', 'R0120', 'interest.up'],
          ['Equity risk', 'R0200', market.equity],
          ['Type 1 equities', 'R0210', 'equity.type1'],
          ['Type 1, other than long-term', 'R0221', 'equity.type1'],
          ['Type 2 equities', 'R0250', 'equity.type2'],
          ['Type 2, other than long-term', 'R0261', 'equity.type2'],
          ['Infrastructure corporate equities', 'R0291', 'equity.infrastructure-corporate'],
          ['Those, other than strategic and long-term', 'R0293', 'equity.infrastructure-corporate'],
          ['Other infrastructure equities', 'R0292', 'equity.infrastructure'],
          ['Those, other than strategic and long-term', 'R0296', 'equity.infrastructure'],
          ['Property risk', 'R0300', 'property'],
          ['Spread risk', 'R0400', 'spread'],
          ['Bonds and loans', 'R0410', 'spread'],
          ['Those, other than infrastructure', 'R0412', 'spread'],
          ['Concentration', 'R0500', market.concentration],
          ['Currency risk', 'R0600', market.currency],
          ['Rise in foreign currencies', 'R0610', currencyCharge(capital, 'up')],
          ['Fall in foreign currencies', 'R0620', currencyCharge(capital, 'down')],
          ['Diversification', 'R0700', market.diversification],
          ['Market risk', 'R0800', market.total],
        ),
      ),
      grid(
        { C0090: 'Currency' },
        [['The reference of currency risk', 'R0810', capital.currency]],
        'Reference currency',
      ),
    ),
    defaultRisk(capital),
    template(
      'S.26.03',
      'Life underwriting risk',
      grid(
        SHOCK_COLUMNS,
        lines(
          ['Mortality risk', 'R0100', 'mortality'],
          ['Longevity risk', 'R0200', 'longevity'],
          ['Disability-morbidity risk', 'R0300', life.disability],
          ['Lapse risk', 'R0400', life.lapse],
          ['Rise in lapse rates', 'R0410', 'lapse.up'],
          ['Fall in lapse rates', 'R0420', 'lapse.down'],
          ['Mass lapse', 'R0430', 'lapse.mass'],
          ['Expense risk', 'R0500', 'expense'],
          ['Revision risk', 'R0600', life.revision],
          ['Catastrophe risk', 'R0700', 'catastrophe'],
          ['Diversification', 'R0800', life.diversification],
          ['Life underwriting risk', 'R0900', life.total],
        ),
      ),
    ),
    operational(capital),
  ];
}

const MOST_NAMES = 10;

function defaultRisk(capital: Capital): Section | undefined {
  const { counterparties: names, measures } = capital;
  if (!names || !measures) return undefined;
  const [first, second, entered] = ['type1', 'type2', 'other'].map((part) =>
    lineOf(capital, `bscr.default.${part}`),
  );
  const charge = (label: string, code: string, gross: number | null): Line => [
    label,
    code,
    null,
    null,
    null,
    ...(gross === null ? [] : netAndGross(capital, gross)),
  ];
  // An entered charge cannot be split.
  const known = (value: number): number | null =>
    entered > 0 || (first + second === 0 && capital.default > 0) ? null : value;
  return template(
    'S.26.02',
    'Counterparty default risk',
    grid(
      {
        C0030: 'Code',
        C0050: 'Loss given default',
        C0060: 'Probability of default',
        C0070: 'Net charge',
        C0080: 'Gross charge',
      },
      [
        charge('Type 1 exposures', 'R0100', known(first)),
        ...names
          .slice(0, MOST_NAMES)
          .map(({ name, code, lossGivenDefault, probability }, i): Line => [
            name,
            `R0${110 + 10 * i}`,
            code,
            lossGivenDefault,
            { value: probability, format: 'precise' },
          ]),
        charge('Type 2 exposures', 'R0300', known(second)),
        ['Due from intermediaries for over three months', 'R0310', null, measures.receivables.overdue],
        ['Other type 2 exposures', 'R0320', null, measures.receivables.other],
        charge('Diversification', 'R0330', known(capital.default - first - second)),
        charge('Counterparty default risk', 'R0400', capital.default),
      ],
    ),
  );
}

function operational({ operationalRisk: risk, measures }: Capital): Section | undefined {
  if (!risk || !measures) return undefined;
  return template(
    'S.26.06',
    'Operational risk',
    grid({ C0020: 'Value' }, [
      ['Life provisions, other than unit-linked', 'R0100', risk.provisions],
      [
        'Unit-linked provisions',
        'R0110',
        measures.book.bestEstimate + measures.book.adjustments - risk.movedProvisions,
      ],
      ['Charge on provisions', 'R0130', risk.onProvisions],
      ['Life premiums of the last twelve months, other than unit-linked', 'R0200', risk.premiums],
      ['Those of the twelve months before', 'R0230', risk.previousPremiums],
      ['Charge on premiums', 'R0260', risk.onPremiums],
      ['Charge before the cap', 'R0300', Math.max(risk.onProvisions, risk.onPremiums)],
      ['The cap, from the basic SCR', 'R0310', risk.cap],
      ['Charge after the cap', 'R0320', risk.capped],
      ['Unit-linked expenses of the last twelve months', 'R0330', risk.expenses],
      ['Operational risk', 'R0340', risk.total],
    ]),
  );
}

import type { Capital } from '#runs';
import { present, strong, table, type Bar, type Block, type Cell, type Section } from '../document.js';
import type { ReportSubject } from '../subject.js';

/** The risks stack up, and diversification brings them down to the SCR. */
function buildUp({ tree, scr }: Capital): Block {
  const isRisk = ({ key, depth }: Capital['tree'][number]): boolean =>
    !key.endsWith('diversification') &&
    (depth === 1 ? key !== 'bscr' : depth === (/^bscr\.(market|life)/.test(key) ? 3 : 2));
  const risks = tree.filter((line) => isRisk(line) && line.value !== 0);
  const diversification = scr - risks.reduce((sum, { value }) => sum + value, 0);
  const steps = [
    ...risks.filter(({ depth }) => depth > 1),
    { label: 'Diversification', value: diversification },
    ...risks.filter(({ depth }) => depth === 1),
  ];
  let level = 0;
  const bars = steps.map(({ label, value }): Bar => ({
    label,
    from: level,
    to: (level += value),
    tone: value < 0 ? 'favourable' : 'plain',
  }));
  return {
    type: 'bars',
    title: 'From each risk to the SCR',
    bars: [...bars, { label: 'SCR', from: 0, to: scr, tone: 'total' }],
  };
}

export function solvency({ figures: { capital } }: ReportSubject): Section[] {
  if (!capital) return [];
  const { tree, shocks, minimum, ownFunds, runOff } = capital;
  const money = (...headers: string[]) => headers.map((header) => [header, 'money'] as const);
  const tiers = (name: string, of: typeof ownFunds.available): Cell[] => [
    name,
    of.tier1,
    of.restrictedTier1,
    of.tier2,
    of.tier3,
    of.total,
  ];
  const requirement = table(
    'By module',
    [['', 'text'], ...money('Charge')],
    [
      ...tree.map(({ label, depth, value, entered }) => ({
        cells: [entered ? `${label} (entered)` : label, value],
        indent: depth,
        strong: depth < 2 || (depth === 2 && ['Market', 'Life'].includes(label)),
      })),
      ['Standard error of the SCR, at most', capital.scrStandardError],
    ],
  );
  const byShock = table(
    'Each prescribed shock',
    [
      ['', 'text'],
      ['Rows counted', 'count'],
      ...money('Change in assets', 'Change in liabilities', 'Loss of own funds', 'Standard error'),
    ],
    shocks.map(({ label, policies, assets, liabilities, loss, standardError }) => [
      label,
      policies,
      assets.after - assets.before,
      liabilities.after - liabilities.before,
      loss,
      standardError,
    ]),
    `A life shock counts only for the ${capital.regime.family === 'sam' ? 'product types' : 'policies'} that it hurts, and its standard error is then an upper bound.`,
  );
  const mcr = table(
    'Minimum capital requirement',
    [['', 'text'], ...money('Amount')],
    [
      ['Linear formula', minimum.linear],
      ['Floor, from the SCR', minimum.floor],
      ['Cap, from the SCR', minimum.cap],
      ['Absolute floor', minimum.absoluteFloor],
      strong('MCR', minimum.mcr),
    ],
  );
  const eligible = table(
    'Own funds by tier',
    [['', 'text'], ...money('Tier 1', 'Restricted Tier 1', 'Tier 2', 'Tier 3', 'Total')],
    [
      tiers('Available', ownFunds.available),
      tiers('Eligible for the SCR', ownFunds.eligibleForScr),
      tiers('Eligible for the MCR', ownFunds.eligibleForMcr),
    ],
  );
  const margin = table(
    undefined,
    [
      ['Years from now', 'text'],
      ...money('Life', 'Unavoidable market', 'Operational', 'SCR', 'Discounted cost'),
    ],
    [
      ...runOff.map(({ year, life, market, operational, scr, cost }) => [
        String(year),
        life,
        market,
        operational,
        scr,
        cost,
      ]),
      strong('Risk margin', null, null, null, null, capital.riskMargin),
    ],
    'Each life risk runs off with the value of the expected claims, fees or expenses that it puts at stake.',
  );
  const runOffChart: Block = {
    type: 'lines',
    title: 'The reference undertaking’s SCR by year',
    firstYear: 0,
    series: [{ label: 'SCR', values: runOff.map(({ scr }) => scr) }],
  };
  return [
    { title: 'Solvency capital requirement', sheet: 'SCR', blocks: [buildUp(capital), requirement, byShock] },
    { title: 'MCR and own funds', blocks: [mcr, eligible] },
    { title: 'Risk margin', blocks: [runOffChart, margin] },
  ];
}

export function hedging({ figures: { hedges, capital } }: ReportSubject): Section | undefined {
  if (!hedges) return undefined;
  const effect = capital?.hedging;
  return {
    title: 'Hedges',
    blocks: present([
      table(
        undefined,
        [
          ['Position', 'text'],
          ['Years to run', 'decimal'],
          ['Notional', 'money'],
          ['Value', 'money'],
        ],
        hedges.map(({ name, years, notional, value }) => [name, years, notional, value]),
      ),
      effect &&
        table(
          'Effectiveness',
          [
            ['', 'text'],
            ['Without hedges', 'money'],
            ['With hedges', 'money'],
            ['Effectiveness', 'percent'],
          ],
          [
            ['Market risk', effect.marketWithout, capital.market.total, effect.marketEffectiveness],
            ['SCR', effect.scrWithout, capital.scr, effect.effectiveness],
          ],
          'Effectiveness is 1 − capital with the hedges / capital without.',
        ),
    ]),
  };
}

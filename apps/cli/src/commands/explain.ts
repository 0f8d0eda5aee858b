import type { Command } from 'commander';
import type { Explanation } from '#api';
import { guaranteeValueOf } from '#policy';
import { withClient } from '../client.js';
import { RUN_ARGUMENT, jsonOption, serverOption, wholeNumber, type ClientOptions } from '../options.js';
import { decimal, printJson, printable, table } from '../output/print.js';

/** Field, heading and decimals. */
const COLUMNS: [keyof Explanation['months'][number], string, number][] = [
  ['month', 'Month', 0],
  ['age', 'Age', 2],
  ['deflator', 'Deflator', 6],
  ['inForce', 'In force', 6],
  ['accountValue', 'Account', 2],
  ['deathBase', 'Death base', 2],
  ['livingBase', 'Living base', 2],
  ['withdrawalBalance', 'Balance', 2],
  ['withdrawal', 'Withdrawal', 2],
  ['baseFees', 'Base fees', 2],
  ['riderFees', 'Rider fees', 2],
  ['expenses', 'Expenses', 2],
  ['deathClaims', 'Death claims', 2],
  ['accumulationClaims', 'Top-ups', 2],
  ['withdrawalClaims', 'Withdrawal claims', 2],
  ['surrenderClaims', 'Surrender claims', 2],
  ['maturityClaims', 'Maturity claims', 2],
];

export function addExplain(program: Command): void {
  program
    .command('explain')
    .summary('show one policy month by month')
    .description('Projects one policy of a completed run, month by month, in one of its scenarios.')
    .argument(...RUN_ARGUMENT)
    .argument('<policy>', 'the policy’s id')
    .option('--scenario <n>', 'which scenario, from 1', wholeNumber(1, 1e9), 1)
    .addOption(jsonOption())
    .addOption(serverOption())
    .action(explain);
}

async function explain(
  run: string,
  policy: string,
  options: ClientOptions & { scenario: number },
): Promise<void> {
  const { scenario } = options;
  const explanation = await withClient(options, async (client) =>
    client.get<Explanation>(`runs/${await client.runId(run)}/explain`, { policy, scenario }),
  );
  if (options.json) return printJson(explanation);

  const { months, totals, stored } = explanation;
  const columns = COLUMNS.filter(
    ([field]) => field === 'accountValue' || months.some((month) => month[field] !== 0),
  );
  const rows = months.map((month) => columns.map(([field, , digits]) => decimal(month[field], digits)));
  const presentValues = [
    ['Present value', `Scenario ${scenario}`, 'Mean of the run'],
    ['Claims', decimal(totals.claims), decimal(stored.claims)],
    ['Rider fees', decimal(totals.riderFees), decimal(stored.riderFees)],
    ['Base fees', decimal(totals.baseFees), decimal(stored.baseFees)],
    ['Expenses', decimal(totals.expenses), decimal(stored.expenses)],
    ['Guarantee value', decimal(guaranteeValueOf(totals)), decimal(stored.guaranteeValue)],
    ['Standard error', '', decimal(stored.standardError)],
  ];
  const title = `Policy ${printable(policy)}, scenario ${scenario}. Cash flows are undiscounted and weighted by the policies in force.`;
  console.log(
    [title, table([columns.map(([, heading]) => heading), ...rows], 0), table(presentValues)].join('\n\n'),
  );
}

import type { Command } from 'commander';
import type { Parameter } from '#capital';
import { jsonOption } from '../options.js';
import { printJson, table } from '../output/print.js';

export function addRegimes(program: Command): void {
  program
    .command('regimes')
    .summary('list the capital regimes, or one regime’s parameters')
    .description(
      'Lists the regimes, or with NAME each parameter with its source and whether it is confirmed.',
    )
    .argument('[name]', 'solvency2, solvency2-2027 or sam')
    .addOption(jsonOption())
    .action(regimes);
}

const valueOf = ({ value }: Parameter): string =>
  value === null ? 'none' : typeof value === 'object' ? JSON.stringify(value) : String(value);

async function regimes(name: string | undefined, { json }: { json?: boolean }): Promise<void> {
  const { REGIMES, regimeNamed, summaryOf } = await import('#capital');
  if (name === undefined) {
    const items = REGIMES.map(summaryOf);
    if (json) return printJson({ items, nextCursor: null });
    const rows = items.map(({ name, title, appliesFrom, appliesTo = '', version, counts }) => [
      ...[name, title, appliesFrom, appliesTo, version],
      ...[counts.confirmed, counts.unconfirmed, counts.missing].map(String),
    ]);
    const header = ['Regime', 'Title', 'From', 'To', 'Version', 'Confirmed', 'Unconfirmed', 'Missing'];
    return console.log(table([header, ...rows], 5));
  }
  const regime = regimeNamed(name);
  if (json) return printJson(regime);
  const entries = Object.entries(regime.parameters).map(([key, parameter]) =>
    [
      `${key} (${parameter.status})`,
      parameter.description,
      `Value: ${valueOf(parameter)}`,
      `Source: ${parameter.source}`,
    ].join('\n  '),
  );
  console.log([`${regime.title}, version ${regime.version}`, ...entries].join('\n\n'));
}

import type { Command } from 'commander';
import type { Parameter } from '#capital';
import { InputError } from '#errors';
import { jsonOption } from '../options.js';
import { printJson, table } from '../output/print.js';

export function addRegimes(program: Command): void {
  program
    .command('regimes')
    .summary('list the capital regimes, or one regime’s parameters')
    .description(
      'Lists the regimes, or with NAME each parameter with its source and whether it is confirmed, after a summary.',
    )
    .argument('[name]', 'solvency2, solvency2-2027, solvency-uk or sam')
    .option('--template', 'write a parameter file, with a place for each figure that Highwater lacks')
    .addOption(jsonOption())
    .action(regimes);
}

const valueOf = ({ value }: Parameter): string =>
  value === null ? 'none' : typeof value === 'object' ? JSON.stringify(value) : String(value);

async function regimes(
  name: string | undefined,
  { json, template }: { json?: boolean; template?: boolean },
): Promise<void> {
  const { parameterTemplate, REGIMES, regimeNamed, summaryOf } = await import('#capital');
  if (template && (name === undefined || json))
    throw new InputError('--template takes a regime’s name, and no --json');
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
  if (template) return console.log(parameterTemplate(regime).trimEnd());
  const entries = Object.entries(regime.parameters).map(([key, parameter]) =>
    [
      `${key} (${parameter.status})`,
      parameter.description,
      `Value: ${valueOf(parameter)}`,
      `Source: ${parameter.source}`,
    ].join('\n  '),
  );
  const { confirmed, unconfirmed, missing } = summaryOf(regime).counts;
  const summary =
    `${regime.title}, version ${regime.version}\n` +
    `${confirmed} parameters are confirmed, ${unconfirmed} are not, and ${missing} are missing. ` +
    '--template writes a file in which to give your own.';
  console.log([summary, ...entries].join('\n\n'));
}

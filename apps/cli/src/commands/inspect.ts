import { InvalidArgumentError, Option, type Command } from 'commander';
import { InputError, suggestion } from '#errors';
import type { FileInspection, ReadingOptions } from '#formats';
import { requireReadable } from '../files.js';
import { jsonOption } from '../options.js';
import { decimal, printable, printJson, printWarnings, table, whole } from '../output/print.js';
import { productsOfSpec } from '../product-tables.js';

const MOST_COLUMNS_SHOWN = 60;

type Codes = Record<string, Record<string, string>>;

/** Gathers repeated NAME=VALUE arguments. */
function pairs(text: string, earlier: Record<string, string> = {}): Record<string, string> {
  const [, name, value] = /^([^=]+)=(.+)$/.exec(text) ?? [];
  if (!name) throw new InvalidArgumentError('It must be a name, "=" and a value.');
  return { ...earlier, [name]: value };
}

/** Gathers repeated NAME:CODE=VALUE arguments. */
function codes(text: string, earlier: Codes = {}): Codes {
  const [, name, pair] = /^([^:]+):([^=]+=.+)$/.exec(text) ?? [];
  if (!name) throw new InvalidArgumentError('It must be a column, ":", a code, "=" and a value.');
  return { ...earlier, [name]: pairs(pair, earlier[name]) };
}

export function addInspect(program: Command): void {
  program
    .command('inspect')
    .summary('show how a file is read')
    .description(
      'Shows a file’s layout, columns, totals, warnings and faults. It needs no database, and stores nothing.',
    )
    .argument('<file>')
    .requiredOption(
      '--as <kind>',
      'portfolio, mortality, improvement, lapse, curve, funds, scenarios, outer, history, quotes, swaptions, positions, parameters, prices, movements, basis, product or table',
    )
    .option('--valuation-date <date>', 'YYYY-MM-DD, for a portfolio’s dates or a file of daily curves')
    .addOption(
      new Option('--date-order <order>', 'how to read 01/02/2020').choices(['day-first', 'month-first']),
    )
    .addOption(new Option('--decimal-mark <mark>', 'how to read 1,234').choices(['point', 'comma']))
    .option('--encoding <name>', 'of a text file, such as windows-1250')
    .option('--sheet <name>', 'which sheet of a workbook')
    .option('--column <name=header>', 'read the file’s header as this column; may be repeated', pairs)
    .option('--constant <name=value>', 'a column that the file lacks; may be repeated', pairs)
    .option('--code <name:code=value>', 'what a column’s code stands for; may be repeated', codes)
    .option('--select <name=value>', 'read only the rows with this value; may be repeated', pairs)
    .option('--member <name>', 'which file of a zip archive')
    .option('--products <spec>', 'read a portfolio by the products of this specification')
    .addOption(jsonOption())
    .action(inspect);
}

interface Options extends Omit<ReadingOptions, 'products'> {
  products?: string;
  as: string;
  json?: boolean;
  column?: Record<string, string>;
  constant?: Record<string, string>;
  code?: Codes;
}

/** A plain number stays one whatever the file's decimal mark, as it does in a specification. */
const constantsOf = (given: Record<string, string>): Record<string, string | number> =>
  Object.fromEntries(
    Object.entries(given).map(([name, text]) => [
      name,
      String(+text) === text && isFinite(+text) ? +text : text,
    ]),
  );

async function inspect(
  file: string,
  { as: kind, json, column, constant, code, products, ...options }: Options,
): Promise<void> {
  const { FILE_KINDS, fileSource, inspectFile } = await import('#formats');
  const known = FILE_KINDS.find((name) => name === kind);
  if (!known) throw new InputError(`--as "${kind}" is not a kind of file${suggestion(kind, FILE_KINDS)}`);
  await requireReadable(file);
  const inspection = await inspectFile(known, fileSource(file), {
    ...options,
    ...(products && { products: await productsOfSpec(products) }),
    ...(column && { columns: column }),
    ...(constant && { constants: constantsOf(constant) }),
    ...(code && {
      codes: Object.fromEntries(Object.entries(code).map(([name, own]) => [name, constantsOf(own)])),
    }),
  });
  if (json) printJson(inspection);
  else console.log(account(inspection));
  printWarnings(inspection.warnings);
  if (inspection.ok) return;
  const { message } = new InputError(inspection.faults, inspection.omittedFaults);
  console.error(message.split('\n').map(printable).join('\n'));
  process.exitCode = 2;
}

const shown = (value: string | number): string =>
  typeof value === 'string' ? value : value.toLocaleString('en-US', { maximumSignificantDigits: 15 });

function account({
  name,
  kind,
  ok,
  format,
  options,
  rows,
  columns,
  preview,
  facts,
  profiles,
}: FileInspection): string {
  const heading = [
    `${name} is ${ok ? 'read' : 'refused'} as ${kind}. ${format}`,
    rows && `Rows: ${whole(rows.read)} read, ${whole(rows.skipped)} skipped.`,
    options.decimalMark && `Numbers have a decimal ${options.decimalMark}.`,
    options.dateOrder && `Dates are ${options.dateOrder}.`,
  ];
  const columnRows = columns
    .slice(0, MOST_COLUMNS_SHOWN)
    .map(({ header, readAs }, i) => [header, readAs ?? '', preview[0]?.cells[i] ?? '']);
  if (columns.length > MOST_COLUMNS_SHOWN)
    columnRows.push([`and ${columns.length - MOST_COLUMNS_SHOWN} more`]);
  return [
    heading.flatMap((line) => (line ? printable(line) : [])).join('\n'),
    columns.length > 0 && table([['Column', 'Read as', 'First row'], ...columnRows], 3),
    table(
      facts.map((fact) => [fact.name, shown(fact.value)]),
      2,
    ),
    ...profiles.map(({ title, bins }) =>
      table([
        [title, 'Policies', 'Account value'],
        ...bins.map(({ label, policies, accountValue }) => [label, whole(policies), decimal(accountValue)]),
      ]),
    ),
  ]
    .filter(Boolean)
    .join('\n\n');
}

import { readFile } from 'node:fs/promises';
import type { Command } from 'commander';
import { describeFault, InputError, type Fault } from '#errors';
import type { Product } from '#product';
import { requireReadable } from '../files.js';
import { jsonOption } from '../options.js';
import { printable, printJson, printWarnings, table } from '../output/print.js';

interface Options {
  json?: boolean;
}

export function addProduct(program: Command): void {
  const product = program.command('product').description('list, show and check products, with no database');
  product
    .command('list', { isDefault: true })
    .description('list the products that Highwater ships')
    .addOption(jsonOption())
    .action(list);
  product
    .command('show')
    .description('print a shipped product’s file, to read or to copy')
    .argument('<name>')
    .addOption(jsonOption())
    .action(show);
  product
    .command('check')
    .description('check a product’s file and run its tests')
    .argument('<file>', 'a product; the files of its tables are relative to it')
    .addOption(jsonOption())
    .action(check);
}

const summaryOf = ({ name, about, columns, parameters, flows }: Product) => ({
  name,
  about: about ?? null,
  columns: [...columns.keys()],
  parameters: Object.fromEntries(parameters),
  flows,
});

async function list({ json }: Options): Promise<void> {
  const { SHIPPED_PRODUCTS, shippedProduct } = await import('#product');
  const items = SHIPPED_PRODUCTS.map(shippedProduct).map(summaryOf);
  if (json) return printJson({ items, nextCursor: null });
  console.log(table([['Product', 'About'], ...items.map(({ name, about }) => [name, about ?? ''])], 2));
}

async function show(name: string, { json }: Options): Promise<void> {
  const product = (await import('#product')).shippedProduct(name);
  if (json) printJson({ ...summaryOf(product), text: product.text });
  else process.stdout.write(product.text);
}

/** The fault, then its line with a mark under its column. */
function quoted(fault: Fault, file: string, text: string): string {
  const line =
    fault.file === file && fault.row !== undefined ? text.split(/\r?\n/).at(fault.row - 1) : undefined;
  if (line === undefined) return printable(describeFault(fault));
  const lines = [
    `${file}, line ${fault.row}, column ${fault.column}: ${fault.cause}`,
    `  ${line.replaceAll('\t', ' ')}`,
  ];
  return [...lines, `  ${'^'.padStart(Number(fault.column))}`].map(printable).join('\n');
}

async function refuse(file: string, { faults, omitted, message }: InputError, json?: boolean): Promise<void> {
  const text = await readFile(file, 'utf8');
  console.error(
    [
      ...faults.map((fault) => quoted(fault, file, text)),
      ...(omitted > 0 ? [`and ${omitted} more`] : []),
    ].join('\n'),
  );
  if (json) printJson({ status: 'refused', error: message, faults });
  process.exitCode = 2;
}

async function check(file: string, { json }: Options): Promise<void> {
  await requireReadable(file);
  const [{ readProductFiles }, { productOf, shockGapsOf }, { greekMethodOf, testProduct }] =
    await Promise.all([import('#formats'), import('#product'), import('#projection')]);
  let product: Product;
  try {
    const { source, warnings } = await readProductFiles(file);
    printWarnings(warnings);
    product = productOf(source);
  } catch (error) {
    if (error instanceof InputError) return refuse(file, error, json);
    throw error;
  }
  const { name, unread, jump, assumptions } = product;
  printWarnings(shockGapsOf(product));
  const tests = testProduct(product);
  const failed = tests.filter(({ failures }) => failures.length > 0);
  if (failed.length > 0) process.exitCode = 1;
  if (json) {
    const greeks = { method: greekMethodOf(product), jump: jump ?? null };
    const status = failed.length > 0 ? 'failed' : 'passed';
    return printJson({ status, ...summaryOf(product), assumptions: [...assumptions], unread, greeks, tests });
  }
  const lines = [
    `${file} is the product ${name}, and has no faults.`,
    `It reads these assumptions: ${[...assumptions].join(', ') || 'none'}.`,
    ...(unread.length > 0 ? [`No formula reads ${unread.join(', ')}.`] : []),
    jump
      ? `Greeks are found by central differences, because the value may jump at line ${jump.line}, column ${jump.column}.`
      : 'Greeks are found by the adjoint.',
    '',
    ...tests.flatMap(({ about, place, failures }) => [
      failures.length > 0 ? `FAILED  ${about} (line ${place.line})` : `passed  ${about}`,
      ...failures.map((failure) => `        ${failure}`),
    ]),
    tests.length > 0
      ? `${tests.length - failed.length} of ${tests.length} tests passed.`
      : 'It has no tests.',
  ];
  console.log(lines.map(printable).join('\n'));
}

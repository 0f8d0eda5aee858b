import { createWriteStream } from 'node:fs';
import { dirname, relative } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { Option, type Command } from 'commander';
import { InputError } from '#errors';
import { fileFault, makeFolder } from '../files.js';
import { wholeNumber } from '../options.js';
import { saveTable, TABLE_ENDINGS } from '../output/save-table.js';

interface Options {
  policies: number;
  seed: string;
  products?: string[];
  out?: string;
  spec?: string;
  kind: 'valuation' | 'quarter';
}

export function addGenerate(program: Command): void {
  program
    .command('generate')
    .summary('write a synthetic book')
    .description(
      'Writes a synthetic in-force file on ten funds, with equal numbers of the 19 Gan-Valdez products or of those given.',
    )
    .option('--policies <n>', 'how many policies', wholeNumber(1, 10_000_000), 10_000)
    .option('--products <names>', 'shipped products, with commas between them, or all', (names) =>
      names.split(','),
    )
    .option('--seed <seed>', 'the same seed gives the same book', '1')
    .option('--out <file>', `where to write the CSV (default: standard output); ${TABLE_ENDINGS}`)
    .option('--spec <file>', 'also write a specification that values it, on a made-up market and basis')
    .addOption(
      new Option('--kind <kind>', 'the kind of that specification')
        .choices(['valuation', 'quarter'])
        .default('valuation'),
    )
    .action(generate);
}

async function write(file: string, lines: Iterable<string>): Promise<void> {
  await makeFolder(dirname(file));
  await pipeline(lines, createWriteStream(file)).catch((error: unknown) => {
    throw new InputError(fileFault(file, error));
  });
}

async function linesOf({ policies: count, seed, products }: Options): Promise<Iterable<string>> {
  const { SYNTHETIC_MARKET, syntheticBook, syntheticRows } = await import('#policy');
  const { csvLine, portfolioCsv } = await import('#formats');
  const funds = Object.keys(SYNTHETIC_MARKET.funds);
  if (!products) return portfolioCsv(syntheticBook({ count, seed }), { funds, labels: ['product'] });
  const { columns, rows } = syntheticRows({ count, seed, products, funds });
  return (function* () {
    yield csvLine(columns);
    for (const row of rows) yield csvLine(columns.map((column) => row[column] ?? ''));
  })();
}

async function generate(options: Options): Promise<void> {
  const { policies, seed, out, spec, kind } = options;
  if (spec && !out) throw new InputError('--spec needs --out, so that the specification can name the book');
  const products = options.products && (await import('#policy')).syntheticProducts(options.products);
  const lines = await linesOf({ ...options, products });
  if (!out)
    return pipeline(lines, process.stdout, { end: false }).catch((error: NodeJS.ErrnoException) => {
      if (error.code !== 'EPIPE') throw error;
    });
  await saveTable(out, (path) => write(path, lines));
  console.error(`Wrote ${policies.toLocaleString('en-US')} synthetic policies to ${out}`);
  if (!spec) return;
  const { syntheticSpec } = await import('#runs');
  const document = syntheticSpec(kind, { portfolio: relative(dirname(spec), out), policies, seed, products });
  await write(spec, [`${JSON.stringify(document, null, 2)}\n`]);
}

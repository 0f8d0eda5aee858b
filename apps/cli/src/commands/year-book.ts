import { writeFile } from 'node:fs/promises';
import { basename, join, resolve } from 'node:path';
import type { RunView } from '#api';
import { withClient } from '../client.js';
import { makeFolder } from '../files.js';
import { RUN_ARGUMENT, wholeNumber, type ClientOptions, type subcommandsOf } from '../options.js';
import { printJson } from '../output/print.js';

export function addYearBook(subcommand: ReturnType<typeof subcommandsOf>): void {
  subcommand('book', 'write a projection’s book at a year end, with the capital run that reads it')
    .argument(...RUN_ARGUMENT)
    .requiredOption('--year <n>', 'the year end, from 1', wholeNumber(1, 10))
    .option('--path <name>', 'the path; the first unless given')
    .requiredOption('--out <folder>', 'where book.csv and capital.json go')
    .option('--inputs <folder>', 'where the projection’s other files are', '.')
    .action(exportBook);
}

async function exportBook(
  name: string,
  options: ClientOptions & { year: number; path?: string; out: string; inputs: string },
): Promise<void> {
  const { year, path, out } = options;
  const [book, specification] = [join(out, 'book.csv'), join(out, 'capital.json')];
  await withClient(options, async (client) => {
    const route = `runs/${await client.runId(name)}`;
    const spec = await client.get<object>(`${route}/years/${year}/specification`, { path });
    const { inputs } = await client.get<RunView>(route);
    await makeFolder(out);
    await client.download(`${route}/years/${year}/book`, { path }, book);
    // The server knows a file by its hash, and the command by its place.
    const files = new Map(
      inputs.map(({ datasetId, fileName }) => [datasetId, resolve(options.inputs, basename(fileName))]),
    );
    const named = (_key: string, value: unknown): unknown =>
      (typeof value === 'string' && files.get(value)) || value;
    await writeFile(specification, `${JSON.stringify(spec, named, 2)}\n`);
  });
  if (options.json) printJson({ book, specification });
  else console.log(`Wrote ${book} and ${specification}`);
}

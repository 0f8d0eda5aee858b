import { rename, rm } from 'node:fs/promises';
import { basename } from 'node:path';
import { Option } from 'commander';
import { InputError } from '#errors';
import type { Container } from '#formats';
import { fileFault } from '../files.js';

export const TABLE_ENDINGS = 'a name that ends in .gz, .zip or .parquet is written so';

export const tablesOption = (): Option =>
  new Option('--tables <format>', 'with --out, the format of the policies and the scenarios')
    .choices(['csv', 'csv.gz', 'zip', 'parquet'])
    .default('csv');

/** Saves the CSV that `write` puts at a path, in the container that the file's name ends in. */
export async function saveTable(file: string, write: (path: string) => Promise<void>): Promise<void> {
  const container = /\.(gz|zip|parquet)$/i.exec(file)?.[1].toLowerCase() as Container | undefined;
  if (!container) return write(file);
  const [csv, draft] = [`${file}.csv.part`, `${file}.part`];
  try {
    await write(csv);
    const { packTable } = await import('#formats');
    await packTable(csv, container, draft, basename(file).replace(/(?:\.csv)?\.\w+$/i, '.csv'))
      .then(() => rename(draft, file))
      .catch((error: unknown) => {
        throw new InputError(fileFault(file, error));
      });
  } finally {
    await Promise.all([csv, draft].map((path) => rm(path, { force: true })));
  }
}

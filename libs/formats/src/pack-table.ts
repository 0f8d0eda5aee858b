// A CSV file that Highwater wrote, in another container.
import { createReadStream, createWriteStream } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { createGzip } from 'node:zlib';
import { unescapeFormula } from './csv-writer.js';
import { openText } from './encoding.js';
import { fileSource } from './source.js';
import { delimitedGrid } from './table/delimited.js';
import { textOf } from './table/grid.js';

/** Each is also the ending of a file's name. */
export type Container = 'gz' | 'zip' | 'parquet';

const ROWS_A_GROUP = 50_000;

async function* zipped(csv: string, name: string): AsyncGenerator<Uint8Array> {
  const { Zip, ZipDeflate } = await import('fflate');
  const ready: Uint8Array[] = [];
  const zip = new Zip((error, chunk) => {
    if (error) throw error;
    ready.push(chunk);
  });
  const member = new ZipDeflate(name);
  zip.add(member);
  let size = 0;
  for await (const chunk of createReadStream(csv) as AsyncIterable<Buffer>) {
    if ((size += chunk.length) >= 0xffff_ffff)
      throw new Error('a zip archive holds 4 GB at most; write .gz or .parquet');
    member.push(chunk);
    yield* ready.splice(0);
  }
  member.push(new Uint8Array(), true);
  zip.end();
  yield* ready;
}

/** A column is of doubles if every cell is a number as we write one. The first holds ids, and is always text. */
async function writeParquet(csv: string, file: string): Promise<void> {
  const { fileWriter, ParquetWriter } = await import('hyparquet-writer');
  const grid = delimitedGrid(csv, await openText(fileSource(csv), 'utf-8'), ',');
  async function* records(): AsyncGenerator<string[][]> {
    for await (const rows of grid.batches())
      yield rows.filter(({ number }) => number > 1).map(({ cells }) => cells.map(textOf));
  }
  const names = (await grid.head())[0].cells.map((cell) => unescapeFormula(textOf(cell)));
  const isFigures = names.map((_, i) => i > 0);
  for await (const rows of records())
    for (const cells of rows)
      cells.forEach((text, i) => (isFigures[i] &&= text === '' || String(Number(text)) === text));

  const writer = new ParquetWriter({
    writer: fileWriter(file),
    schema: [
      { name: 'root', num_children: names.length },
      ...names.map((name, i) => ({
        name,
        repetition_type: 'OPTIONAL' as const,
        ...(isFigures[i]
          ? { type: 'DOUBLE' as const }
          : { type: 'BYTE_ARRAY' as const, converted_type: 'UTF8' as const }),
      })),
    ],
  });
  const group: string[][] = [];
  const flush = async (): Promise<void> => {
    const rows = group.splice(0);
    const valueOf = (text: string, i: number) =>
      text === '' ? null : isFigures[i] ? Number(text) : unescapeFormula(text);
    const columnData = names.map((name, i) => ({ name, data: rows.map((cells) => valueOf(cells[i], i)) }));
    await writer.write({ columnData, rowGroupSize: rows.length });
  };
  for await (const rows of records())
    for (const cells of rows) if (group.push(cells) === ROWS_A_GROUP) await flush();
  if (group.length > 0) await flush();
  await writer.finish();
}

/** Writes the table at the path `csv` to `file`. `name` is the table's own inside a zip archive. */
export async function packTable(
  csv: string,
  container: Container,
  file: string,
  name: string,
): Promise<void> {
  if (container === 'parquet') await writeParquet(csv, file);
  else if (container === 'zip') await pipeline(zipped(csv, name), createWriteStream(file));
  else await pipeline(createReadStream(csv), createGzip(), createWriteStream(file));
}

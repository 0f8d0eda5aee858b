import type { MortalityFile } from '#policy';
import type { ReadingOptions } from '../options.js';
import { tableFileOf, type TableFile } from '../table/open.js';
import { unpack } from '../table/unpack.js';
import { openText } from '../encoding.js';
import type { Reading } from '../reading.js';
import { firstBytes, type Source } from '../source.js';
import { readLifeTable } from './life-table.js';
import { parseSoaCsv } from './soa-csv.js';
import type { SoaDocument } from './soa-document.js';
import { deathRatesOf } from './soa-rates.js';
import { parseXtbml } from './xtbml.js';

// In Latin-1, a byte-order mark is a few of these letters, and UTF-16 puts zero bytes between the others.
const XML_START = /^[\s\0ï»¿þÿ]*</;

const isXml = async (source: Source): Promise<boolean> =>
  XML_START.test((await firstBytes(source, 256)).toString('latin1'));

/** The file as a table of the SOA's library, in either of its forms; or else as rows, in which to look for another. */
export async function openSoaTable(
  packed: Source,
  options?: ReadingOptions,
): Promise<TableFile | { document: SoaDocument; warnings: readonly string[] }> {
  const source = await unpack(packed, options?.member);
  if (!(await isXml(source))) {
    const file = await tableFileOf(source, options);
    const document = await parseSoaCsv(file);
    return document ? { document, warnings: file.warnings } : file;
  }
  if (source.trace) source.trace.layout = 'an XTbML table';
  const text = await openText(source, options?.encoding);
  return { document: await parseXtbml(source.name, text), warnings: text.warnings };
}

export async function readMortality(
  source: Source,
  options?: ReadingOptions,
): Promise<Reading<MortalityFile>> {
  const opened = await openSoaTable(source, options);
  if (!('document' in opened)) return readLifeTable(opened);
  const { content, warnings } = deathRatesOf(source.name, opened.document, opened.warnings);
  return { content: { table: content }, warnings };
}

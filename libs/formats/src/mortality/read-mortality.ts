import type { MortalityFile } from '#policy';
import type { ReadingOptions } from '../options.js';
import { openTableFile } from '../table/open.js';
import { openText } from '../encoding.js';
import type { Reading } from '../reading.js';
import { firstBytes, type Source } from '../source.js';
import { readLifeTable } from './life-table.js';
import { readXtbml } from './xtbml.js';

// In Latin-1, a byte-order mark is a few of these letters, and UTF-16 puts zero bytes between the others.
const XML_START = /^[\s\0ï»¿þÿ]*</;

export const isXml = async (source: Source): Promise<boolean> =>
  XML_START.test((await firstBytes(source, 256)).toString('latin1'));

export async function readMortality(
  source: Source,
  options?: ReadingOptions,
): Promise<Reading<MortalityFile>> {
  if (!(await isXml(source))) return readLifeTable(await openTableFile(source, options));
  if (source.trace) source.trace.layout = 'an XTbML table';
  const { content, warnings } = await readXtbml(source.name, await openText(source, options?.encoding));
  return { content: { table: content }, warnings };
}

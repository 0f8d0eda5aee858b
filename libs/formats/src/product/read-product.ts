import { InputError } from '#errors';
import { PRODUCT_LIMITS, productOf, tableFilesOf } from '#product';
import { openText } from '../encoding.js';
import type { ReadingOptions } from '../options.js';
import type { Reading } from '../reading.js';
import type { Source } from '../source.js';

export interface ProductText {
  readonly text: string;
  /** The file that each of its tables names, by the table's name. */
  readonly tableFiles: Readonly<Record<string, string>>;
}

/** The formulas of a product with tables in files are checked later, with those tables. */
export async function readProductText(
  source: Source,
  options: ReadingOptions = {},
): Promise<Reading<ProductText>> {
  const file = source.name;
  if (source.trace) source.trace.layout = 'a product, in YAML';
  const opened = await openText(source, options.encoding);
  let text = '';
  for await (const piece of opened.open()) {
    text += piece;
    if (text.length > PRODUCT_LIMITS.characters) {
      const cause = `a product may have at most ${PRODUCT_LIMITS.characters} characters; keep large tables in files`;
      throw new InputError({ file, cause });
    }
  }
  const tableFiles = tableFilesOf({ file, text });
  if (Object.keys(tableFiles).length === 0) productOf({ file, text });
  return { content: { text, tableFiles }, warnings: [...opened.warnings] };
}

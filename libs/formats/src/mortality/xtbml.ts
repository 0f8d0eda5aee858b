import { InputError } from '#errors';
import type { TextFile } from '../encoding.js';
import { quoted } from '../warnings.js';
import { xmlParser } from '../xml.js';
import { MOST_VALUES, scaleValue, type SoaDocument } from './soa-document.js';

/** The XML form of the Society of Actuaries' table library. */
export async function parseXtbml(file: string, text: TextFile): Promise<SoaDocument> {
  const document: SoaDocument = { name: '', contentType: '', tables: [] };
  const path: (string | undefined)[] = [];
  let root: string | undefined;
  let row = 0;
  let elements = 0;
  const parser = xmlParser(file, {
    open(name, { t, id = '' }, line) {
      root ??= name;
      if (root !== 'XTbML')
        throw new InputError({
          file,
          cause: `this XML is not an XTbML table: it starts with ${quoted(root)}`,
        });
      if (++elements > MOST_VALUES)
        throw new InputError({ file, cause: 'the file is too large to be a mortality table' });
      if (name === 'Table') document.tables.push({ scaling: '', axes: [], values: [] });
      if (name === 'AxisDef') document.tables.at(-1)?.axes.push({ name: id, step: 1 });
      if (name === 'Axis' || name === 'Y') path.push(name === 'Y' ? (t ?? '') : t);
      row = line;
    },
    close(name, content) {
      const [table, value] = [document.tables.at(-1), content.trim()];
      const axis = table?.axes.at(-1);
      if (name === 'TableName') document.name = value;
      if (name === 'ContentType') document.contentType = value;
      if (name === 'ScalingFactor' && table) table.scaling = value;
      if (name === 'AxisName' && axis) axis.name = value;
      if (name === 'Increment' && axis) axis.step = Number(value);
      if (name === 'Y')
        table?.values.push({ at: path.filter((t) => t !== undefined).map(scaleValue), text: value, row });
      if (name === 'Axis' || name === 'Y') path.pop();
    },
  });
  for await (const chunk of text.open()) parser.write(chunk);
  parser.close();
  return document;
}

import { posix } from 'node:path';
import { InputError } from '#errors';
import { xmlParser, type XmlHandlers } from '../xml.js';
import type { Archive } from './archive.js';
import { EPOCH_1900, EPOCH_1904 } from './dates.js';
import { HEAD_ROWS, type Grid, type Row } from './grid.js';
import { numberStyle, richText, sheetRows, type NumberStyle } from './sheet.js';

// The parts other than sheets are held in memory.
const MOST_PART_BYTES = 250e6;

/** The visible sheets of an XLSX workbook. None is unpacked until it is read. */
export async function workbookGrids(file: string, archive: Archive): Promise<Grid[]> {
  const read = async (path: string | undefined, handlers: XmlHandlers): Promise<void> => {
    if (path === undefined) return;
    if (archive.size(path) > MOST_PART_BYTES) {
      throw new InputError({ file, cause: 'the workbook holds too much text; save the sheet as CSV' });
    }
    const parser = xmlParser(file, handlers);
    for await (const text of archive.text(path)) parser.write(text);
    parser.close();
  };

  const parts: { id?: string; type: string; path: string }[] = [];
  await read('xl/_rels/workbook.xml.rels', {
    open(name, { Id, Type = '', Target = '' }) {
      const path = posix.resolve('/xl', Target).slice(1);
      if (name === 'Relationship') parts.push({ id: Id, type: posix.basename(Type), path });
    },
  });
  const pathOf = (type: string): string | undefined => parts.find((part) => part.type === type)?.path;

  const sheets: { name: string; path: string }[] = [];
  let epoch = EPOCH_1900;
  await read('xl/workbook.xml', {
    open(name, attributes) {
      if (name === 'workbookPr' && ['1', 'true'].includes(attributes.date1904 ?? '')) epoch = EPOCH_1904;
      if (name !== 'sheet' || (attributes.state ?? 'visible') !== 'visible') return;
      const id = Object.entries(attributes).find(([key]) => key.endsWith(':id'))?.[1];
      const part = parts.find((candidate) => candidate.id === id);
      if (part?.type === 'worksheet') sheets.push({ name: attributes.name ?? '', path: part.path });
    },
  });

  const strings: string[] = [];
  const rich = richText();
  await read(pathOf('sharedStrings'), {
    open: rich.open,
    close: (name, text) => (name === 'si' ? strings.push(rich.take()) : rich.close(name, text)),
  });

  const codes = new Map<number, string>();
  const styles: NumberStyle[] = [];
  let section = '';
  await read(pathOf('styles'), {
    open(name, { numFmtId = '0', formatCode = '' }) {
      if (['numFmts', 'cellXfs', 'cellStyleXfs', 'dxfs'].includes(name)) section = name;
      if (name === 'numFmt' && section === 'numFmts') codes.set(+numFmtId, formatCode);
      if (name === 'xf' && section === 'cellXfs') styles.push(numberStyle(+numFmtId, codes.get(+numFmtId)));
    },
  });

  return sheets.map(({ name, path }) => {
    const batches = (): AsyncIterable<Row[]> =>
      sheetRows(file, archive.text(path), { strings, styles, epoch });
    return {
      sheet: name,
      epoch,
      batches,
      async head() {
        const rows: Row[] = [];
        for await (const batch of batches()) if (rows.push(...batch) >= HEAD_ROWS) break;
        return rows.slice(0, HEAD_ROWS);
      },
    };
  });
}

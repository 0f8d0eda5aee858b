import { strToU8, zipSync } from 'fflate';

/** Indices into the workbook's styles. */
export const STYLE = { date: 1, percent: 2, padded: 3, own: 4 };

const escape = (text) => text.replace(/&/g, '&amp;').replace(/</g, '&lt;');

function cellXml(cell, reference) {
  if (cell === null) return '';
  if (typeof cell === 'string')
    return `<c r="${reference}" t="inlineStr"><is><t>${escape(cell)}</t></is></c>`;
  if (typeof cell === 'number') return `<c r="${reference}"><v>${cell}</v></c>`;
  return `<c r="${reference}" s="${cell.style ?? 0}">${cell.xml ?? `<v>${cell.value}</v>`}</c>`;
}

/** A small XLSX file. A sheet is `{ name, rows, state?, after? }`, and has 26 columns at most. */
export function workbook(sheets, { date1904 = false, extra = {}, format = '0' } = {}) {
  const type = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships';
  const each = (write) => sheets.map(write).join('');
  const parts = {
    'xl/workbook.xml': `<workbook xmlns:r="${type}"><workbookPr date1904="${+date1904}"/><sheets>${each(
      ({ name, state = 'visible' }, i) => `<sheet name="${name}" state="${state}" r:id="r${i}"/>`,
    )}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships><Relationship Id="s" Type="${type}/styles" Target="styles.xml"/>${each(
      (_, i) => `<Relationship Id="r${i}" Type="${type}/worksheet" Target="/xl/s${i}.xml"/>`,
    )}</Relationships>`,
    'xl/styles.xml':
      '<styleSheet><numFmts><numFmt numFmtId="164" formatCode="00000"/>' +
      `<numFmt numFmtId="165" formatCode="${format.replaceAll('"', '&quot;')}"/></numFmts><cellXfs>` +
      '<xf numFmtId="0"/><xf numFmtId="14"/><xf numFmtId="10"/><xf numFmtId="164"/><xf numFmtId="165"/></cellXfs></styleSheet>',
    ...extra,
  };
  sheets.forEach(({ rows, after = '' }, i) => {
    const xml = rows.map(
      (cells, r) =>
        `<row r="${r + 1}">${cells.map((cell, c) => cellXml(cell, String.fromCharCode(65 + c) + (r + 1))).join('')}</row>`,
    );
    parts[`xl/s${i}.xml`] = `<worksheet><sheetData>${xml.join('')}</sheetData>${after}</worksheet>`;
  });
  const files = Object.entries(parts).map(([path, text]) => [path, new Uint8Array(strToU8(text))]);
  return zipSync(Object.fromEntries(files), { mtime: new Date(2020, 0, 1) });
}

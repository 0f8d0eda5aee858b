import { readFileSync } from 'node:fs';
import { strFromU8, unzipSync } from 'fflate';

const unescaped = (xml) => xml.replaceAll('&lt;', '<').replaceAll('&gt;', '>').replaceAll('&amp;', '&');

/** A report's workbook: its texts, each sheet's XML by name, and the figure at a template's row and column codes. */
export function openWorkbook(file) {
  const parts = unzipSync(readFileSync(file));
  const xml = (path) => strFromU8(parts[`xl/${path}.xml`]);
  const strings = [...xml('sharedStrings').matchAll(/<t[^>]*>(.*?)<\/t>/g)].map(([, text]) =>
    unescaped(text),
  );
  const sheets = Object.fromEntries(
    [...xml('workbook').matchAll(/<sheet [^>]*name="([^"]+)"/g)].map(([, title], i) => [
      title,
      xml(`worksheets/sheet${i + 1}`),
    ]),
  );
  function cellAt(template, rowCode, columnCode) {
    const cells = [...sheets[template].matchAll(/<c ([^>]*)><v>(.*?)<\/v>/g)].map(([, attributes, value]) => {
      const [, column, row] = /r="([A-Z]+)(\d+)"/.exec(attributes);
      return { column, row, value: attributes.includes('t="s"') ? strings[value] : Number(value) };
    });
    const [{ row }, { column }] = [rowCode, columnCode].map((code) =>
      cells.find(({ value }) => value === code),
    );
    return cells.find((cell) => cell.row === row && cell.column === column)?.value;
  }
  return { strings, sheets, cellAt };
}

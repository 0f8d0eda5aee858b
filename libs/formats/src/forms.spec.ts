import { describe, expect, test } from '@jest/globals';
import iconv from 'iconv-lite';
import { FILE_KINDS } from './index.js';
import { delimited, inspect, SAMPLES } from './testing/samples.js';
import { workbook } from './testing/workbook.js';

const eachCell = ([header, ...rows], change) => [header, ...rows.map((cells) => cells.map(change))];
const numbers = (rows, write) => eachCell(rows, (cell) => (typeof cell === 'number' ? write(cell) : cell));
const dates = (rows, write) =>
  eachCell(rows, (cell) => (/^\d{4}-\d\d-\d\d$/.test(cell) ? write(...cell.split('-')) : cell));
const local = (locale) => (value) =>
  value.toLocaleString(locale, { maximumFractionDigits: 9, useGrouping: 'always' });
const isRate = (value) => Math.abs(value) < 0.4 && value !== 0;
const padded = (rows, ...cells) => rows[0].map((_, i) => cells[i] ?? '');
const serial = (y, m, d) => Date.UTC(y, m - 1, d) / 86_400_000 + 25_569;
const csv = (change) => (rows) => [delimited(change(rows))];

/** Each gives a file and the options to read it with. */
const FORMS = {
  'tabs and CR': (rows) => [delimited(rows, '\t', '\r')],
  'a byte-order mark and CRLF': (rows) => [`\ufeff${delimited(rows, ',', '\r\n')}`],
  'UTF-16': (rows) => [iconv.encode(delimited(rows, '\t'), 'utf-16')],
  'Windows-1252': (rows) => [iconv.encode(delimited(rows), 'windows-1252')],
  'a stated encoding': (rows) => [iconv.encode(delimited(rows), 'macintosh'), { encoding: 'macintosh' }],
  'a workbook': (rows) => [workbook([{ name: 'Data', rows: [['Extract'], ...rows, ['Source: made up']] }])],
  'a stated sheet': (rows) => [
    workbook([
      { name: 'Old', rows: rows.slice(0, 2) },
      { name: 'New', rows },
    ]),
    { sheet: 'new' },
  ],
  'titles and blank rows': csv((rows) => [['Quarterly extract'], [], rows[0], [], ...rows.slice(1)]),
  'a row of dashes': csv((rows) => [rows[0], rows[0].map(() => '-'), ...rows.slice(1)]),
  footnotes: (rows) => [`${delimited(rows)}\n\n* Provisional\nSource: our system, unaudited\nEnd of report`],
  'a totals row': csv((rows) => [...rows, padded(rows, 'Total')]),
  'a units row': csv((rows) => {
    const inPercent = rows[0].map((_, i) => rows.slice(1).every((cells) => isRate(cells[i])));
    const [header, ...data] = eachCell(rows, (cell, i) =>
      inPercent[i] ? +(100 * cell).toPrecision(12) : cell,
    );
    return [header, inPercent.map((percent) => (percent ? '%' : 'units')), ...data];
  }),
  'headers in capitals and another order': csv((rows) =>
    rows
      .map((cells, r) =>
        cells.map((cell, i) => (r === 0 && i === 0 ? ` ${cell.toUpperCase().replace('_', ' ')}` : cell)),
      )
      .map(([first, ...rest]) => [...rest, first]),
  ),
  'a mapping': ([header, ...rows]) => [
    delimited([['Spalte', ...header.slice(1)], ...rows]),
    { columns: { [header[0]]: 'spalte' } },
  ],
  'French numbers': (rows) => [delimited(numbers(rows, local('fr-FR')), ';')],
  'German numbers': (rows) => [delimited(numbers(rows, local('de-DE')), ';')],
  'a stated decimal mark': (rows) => [delimited(numbers(rows, local('de-DE'))), { decimalMark: 'comma' }],
  'thousands separators': csv((rows) => numbers(rows, local('en-US'))),
  'currency signs': csv((rows) =>
    numbers(rows, (value) => (value > 900 ? `R ${local('en-US')(value)}` : value)),
  ),
  'per-cent signs and brackets': csv((rows) =>
    numbers(rows, (value) =>
      isRate(value) ? `${+(100 * value).toPrecision(12)}%`.replace(/^-(.*)/, '($1)') : value,
    ),
  ),
  'day first': csv((rows) => dates(rows, (y, m, d) => `${d}/${m}/${y}`)),
  'month first': csv((rows) => dates(rows, (y, m, d) => `${m}/${d}/${y}`)),
  'month names': csv((rows) =>
    dates(rows, (y, m, d) => new Date(Date.UTC(y, m - 1, d)).toUTCString().slice(5, 16)),
  ),
  serials: csv((rows) => dates(rows, serial)),
};

const figures = ({ faults, content, profiles }) =>
  JSON.parse(
    JSON.stringify({ faults, content, profiles }, (key, value) => (/^rows?$/.test(key) ? undefined : value)),
  );

describe.each(FILE_KINDS.filter((kind) => kind !== 'product' && kind !== 'basis' && kind !== 'parameters'))(
  'a file of %s',
  (kind) => {
    // A product's table has its keys in the order of its formula, which refuses headers that say otherwise.
    const forms = Object.keys(FORMS).filter((form) => kind !== 'table' || !form.includes('another order'));
    test.each(forms)('gives the same figures with %s', async (form) => {
      const clean = await inspect(kind, delimited(SAMPLES[kind]));
      expect(clean.faults).toEqual([]);
      expect(figures(await inspect(kind, ...FORMS[form](SAMPLES[kind])))).toEqual(figures(clean));
    });
  },
);

import type { Blob } from 'node:buffer';
import type { Stream } from 'node:stream';
import writeXlsxFile, { type CellObject, type Feature, type Row as SheetRow } from 'write-excel-file/node';
import { getOrderOfSiblings, insertElementMarkupAccordingToOrderOfSiblings } from 'write-excel-file/utility';
import {
  contentOf,
  isText,
  present,
  table,
  type Block,
  type Format,
  type ReportDocument,
  type Section,
  type Table,
} from './document.js';

const [NAVY, PALE, GREY] = ['#16395b', '#eef3f8', '#566171'];
/** In characters. */
const WIDTHS = { figure: 17, leastText: 9, mostText: 52, mostCode: 70, page: 100, portrait: 120 };
const LINE_POINTS = 13.5;

const sum = (values: readonly number[]): number => values.reduce((a, b) => a + b, 0);

const bracketed = (digits: string): string => `${digits}_);(${digits});"–"_)`;

const numberFormats = (size: number): Record<Format, string> => ({
  text: 'General',
  code: 'General',
  money: bracketed(size < 1e5 ? '#,##0.00' : '#,##0'),
  count: bracketed('#,##0'),
  decimal: bracketed('#,##0.00'),
  factor: bracketed('0.0000'),
  percent: bracketed('0.0%'),
  rate: bracketed('0.00%'),
  price: bracketed('0.000%'),
});

/** Typed and formatted as text, so that it is no formula even once it has been edited. */
const text = (value: string, style: CellObject = {}): CellObject => ({
  value: value.replace(/\p{Cc}/gu, '\uFFFD'),
  type: String,
  format: '@',
  wrap: true,
  alignVertical: 'top',
  ...style,
});

/** Rows do not grow to fit their text in every spreadsheet program, so heights are worked out here. */
const linesOf = (value: unknown, width: number): number =>
  typeof value === 'string' && value.length > width ? Math.ceil((value.length * 1.15) / width) : 1;

function fitted(cells: CellObject[], widths: readonly number[]): SheetRow {
  const lines = Math.max(
    ...cells.map(({ value, fontWeight }, i) => linesOf(value, widths[i] - (fontWeight ? 3 : 1))),
  );
  return [{ ...cells[0], height: lines * LINE_POINTS + 2 }, ...cells.slice(1)];
}

function across(value: string, widths: readonly number[], style: CellObject = {}): SheetRow {
  const scale = (style.fontSize ?? 10) / 10;
  const height = linesOf(value, sum(widths) / scale) * LINE_POINTS * scale + 2;
  return [text(value, { ...style, height, columnSpan: widths.length }), ...widths.slice(1).map(() => null)];
}

const asTable = (block: Block): Table | undefined =>
  block.type === 'headline'
    ? table(
        undefined,
        [
          ['', 'text'],
          ['Value', 'money'],
        ],
        block.figures.map(([name, value, format]) => [name, { value, format }]),
      )
    : block.type === 'table'
      ? block
      : undefined;

function widthsOf(tables: readonly Table[]): number[] {
  const widths: number[] = [];
  for (const { columns, rows } of tables)
    columns.forEach(([header, format], i) => {
      const longest = rows.reduce((most, { cells, indent = 0 }) => {
        const cell = cells[i];
        return Math.max(most, typeof cell === 'string' ? cell.length + 2 * indent : 0);
      }, header.length);
      const most = format === 'code' ? WIDTHS.mostCode : WIDTHS.mostText;
      const wanted = isText(format) ? Math.min(most, Math.max(WIDTHS.leastText, longest + 6)) : WIDTHS.figure;
      widths[i] = Math.max(widths[i] ?? 0, wanted);
    });
  // Empty columns give the headings and notes room.
  while (sum(widths) < WIDTHS.page - WIDTHS.figure) widths.push(WIDTHS.figure);
  return widths;
}

function tableRows(
  { title, columns, rows, note }: Table,
  widths: readonly number[],
  formats: Record<Format, string>,
): SheetRow[] {
  const alignOf = (column: number) => (isText(columns[column][1]) ? 'left' : 'right');
  const gap = (column: number) => (column > 0 && isText(columns[column][1]) ? 1 : undefined);
  const header = columns.map(([name], i) =>
    text(name, {
      fontWeight: 'bold',
      textColor: '#ffffff',
      backgroundColor: NAVY,
      align: alignOf(i),
      indent: gap(i),
      alignVertical: 'bottom',
    }),
  );
  const body = rows.map(({ cells, strong, indent }) =>
    columns.map(([, columnFormat], i): CellObject => {
      const { value, format } = contentOf(cells[i], columnFormat);
      const style: CellObject = {
        align: alignOf(i),
        alignVertical: 'top',
        bottomBorderStyle: 'hair',
        bottomBorderColor: '#b9c2cd',
        ...(strong && { fontWeight: 'bold', backgroundColor: PALE }),
        indent: i === 0 ? indent : gap(i),
      };
      if (typeof value === 'number') return { ...style, value, type: Number, format: formats[format] };
      return value ? text(value, style) : style;
    }),
  );
  return present([
    title !== undefined && across(title, widths, { fontWeight: 'bold', fontSize: 11 }),
    ...[header, ...body].map((cells) => fitted(cells, widths)),
    note !== undefined && across(note, widths, { textColor: GREY }),
  ]);
}

function sheetOf({ title, subtitle, runId, currency, size }: ReportDocument, section: Section) {
  const widths = widthsOf(present(section.blocks.map(asTable)));
  const blocks = section.blocks.map((block): SheetRow[] => {
    const tabled = asTable(block);
    if (tabled) return tableRows(tabled, widths, numberFormats(size));
    if (block.type !== 'notes') return [];
    return present([
      block.title !== undefined && across(block.title, widths, { fontWeight: 'bold', fontSize: 11 }),
      ...block.notes.map((note) => across(note, widths)),
    ]);
  });
  return {
    sheet: section.sheet ?? section.title,
    showGridLines: false,
    columns: widths.map((width) => ({ width })),
    data: [
      across(section.title, widths, { fontWeight: 'bold', fontSize: 14, textColor: NAVY }),
      across(present([title, subtitle]).join(' · '), widths),
      across(`${currency ? `Amounts in ${currency}. ` : ''}Run ${runId}.`, widths, { textColor: GREY }),
      ...blocks.flatMap((rows) => (rows.length > 0 ? [[], ...rows] : [])),
    ],
  };
}

const SHEET_FILE = 'xl/worksheets/sheet{id}.xml';

/** Each sheet prints one A4 page wide. */
const FIT_TO_PAGE: Feature<Stream | Buffer | Blob> = {
  files: {
    transform: {
      [SHEET_FILE]: {
        transform: (xml, { columns = [] }) =>
          [
            '<sheetPr><pageSetUpPr fitToPage="1"/></sheetPr>',
            `<pageSetup paperSize="9" orientation="${sum(columns.map(({ width = 0 }) => width)) > WIDTHS.portrait ? 'landscape' : 'portrait'}" fitToHeight="0"/>`,
          ].reduce(
            (sheet, element) =>
              insertElementMarkupAccordingToOrderOfSiblings(
                sheet,
                element,
                getOrderOfSiblings(SHEET_FILE, 'worksheet') ?? [],
                'worksheet',
              ),
            xml,
          ),
      },
    },
  },
};

/** A sheet a section. Amounts are in whole units of the currency, and unrounded. */
export const workbookOf = (document: ReportDocument): Promise<Buffer> =>
  writeXlsxFile(
    document.sections.map((section) => sheetOf(document, section)),
    { fontFamily: 'Arial', fontSize: 10, features: [FIT_TO_PAGE] },
  ).toBuffer();

import type { Blob } from 'node:buffer';
import type { Stream } from 'node:stream';
import type { CellObject, Feature, Row as SheetRow } from 'write-excel-file/node';
import { getOrderOfSiblings, insertElementMarkupAccordingToOrderOfSiblings } from 'write-excel-file/utility';
import { present, type ReportDocument } from './document.js';
import { spreadsheetFormat } from './formats.js';
import { asTable, shownIn, type ShownDocument, type ShownSection, type ShownTable } from './shown.js';

const [NAVY, PALE, GREY] = ['#16395b', '#eef3f8', '#566171'];
/** In characters. */
const WIDTHS = { figure: 17, leastText: 9, mostText: 52, mostCode: 70, page: 100, portrait: 120 };
const LINE_POINTS = 13.5;

const sum = (values: readonly number[]): number => values.reduce((a, b) => a + b, 0);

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

function widthsOf(tables: readonly ShownTable[]): number[] {
  const widths: number[] = [];
  for (const { columns, rows } of tables)
    columns.forEach(({ label, kind }, i) => {
      const longest = rows.reduce((most, { cells, indent = 0 }) => {
        const cell = cells[i].value;
        return Math.max(most, typeof cell === 'string' ? cell.length + 2 * indent : 0);
      }, label.length);
      const most = kind === 'code' ? WIDTHS.mostCode : WIDTHS.mostText;
      const wanted =
        kind !== 'figure' ? Math.min(most, Math.max(WIDTHS.leastText, longest + 6)) : WIDTHS.figure;
      widths[i] = Math.max(widths[i] ?? 0, wanted);
    });
  // Empty columns give the headings and notes room.
  while (sum(widths) < WIDTHS.page - WIDTHS.figure) widths.push(WIDTHS.figure);
  return widths;
}

function tableRows(
  { title, columns, rows, note }: ShownTable,
  widths: readonly number[],
  size: number,
): SheetRow[] {
  const alignOf = (column: number) => (columns[column].kind !== 'figure' ? 'left' : 'right');
  const gap = (column: number) => (column > 0 && columns[column].kind !== 'figure' ? 1 : undefined);
  const header = columns.map(({ label }, i) =>
    text(label, {
      fontWeight: 'bold',
      textColor: '#ffffff',
      backgroundColor: NAVY,
      align: alignOf(i),
      indent: gap(i),
      alignVertical: 'bottom',
    }),
  );
  const body = rows.map(({ cells, strong, indent }) =>
    cells.map(({ value, format }, i): CellObject => {
      const style: CellObject = {
        align: alignOf(i),
        alignVertical: 'top',
        bottomBorderStyle: 'hair',
        bottomBorderColor: '#b9c2cd',
        ...(strong && { fontWeight: 'bold', backgroundColor: PALE }),
        indent: i === 0 ? indent : gap(i),
      };
      if (typeof value === 'number')
        return { ...style, value, type: Number, format: spreadsheetFormat(format, size) };
      return value ? text(value, style) : style;
    }),
  );
  return present([
    title !== '' && across(title, widths, { fontWeight: 'bold', fontSize: 11 }),
    ...[...(columns.some(({ label }) => label) ? [header] : []), ...body].map((cells) =>
      fitted(cells, widths),
    ),
    note !== undefined && across(note, widths, { textColor: GREY }),
  ]);
}

function sheetOf({ title, subtitle, runId, units, size }: ShownDocument, section: ShownSection) {
  const tabled = section.blocks.map((block) => (block.type === 'headline' ? asTable(block) : block));
  const widths = widthsOf(tabled.filter((block) => block.type === 'table'));
  const blocks = tabled.map((block): SheetRow[] => {
    if (block.type === 'table')
      return tableRows(block.title === section.title ? { ...block, title: '' } : block, widths, size);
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
      across(`${units} Run ${runId}.`.trim(), widths, { textColor: GREY }),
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

/** A sheet a section, with unrounded figures. */
export async function workbookOf(document: ReportDocument): Promise<Buffer> {
  // Loaded here, so that a command that only prints need not wait for it.
  const { default: writeXlsxFile } = await import('write-excel-file/node');
  const shown = shownIn('workbook', document);
  return writeXlsxFile(
    shown.sections.map((section) => sheetOf(shown, section)),
    { fontFamily: 'Arial', fontSize: 10, features: [FIT_TO_PAGE] },
  ).toBuffer();
}

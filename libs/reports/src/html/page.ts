import { contentOf, isText, type Block, type ReportDocument, type Table } from '../document.js';
import { drawChart } from './charts.js';
import { Markup, markup } from './markup.js';
import { numbersFor, type Numbers } from './numbers.js';
import { pageStyle, STYLE } from './style.js';

/** The page runs no script and fetches nothing. */
export const CONTENT_POLICY = "default-src 'none'; style-src 'unsafe-inline'";

/** A table of up to this many rows is printed on one page. */
const SHORT_TABLE = 22;

function drawTable({ title, columns, rows, note }: Table, numbers: Numbers): Markup {
  const classOf = (column: number): string => (isText(columns[column][1]) ? columns[column][1] : 'figure');
  const head = columns.map(
    ([header], i) =>
      markup`<th scope="col" class="${isText(columns[i][1]) ? 'text' : 'figure'}">${header}</th>`,
  );
  const body = rows.map(({ cells, strong, indent }) => {
    const drawn = columns.map(([, columnFormat], i) => {
      const { value, format } = contentOf(cells[i], columnFormat);
      const padding = i === 0 && indent ? markup` style="padding-left:${0.55 + 1.2 * indent}em"` : '';
      return markup`<td class="${classOf(i)}"${padding}>${typeof value === 'number' ? numbers[format](value) : (value ?? '')}</td>`;
    });
    return markup`<tr${strong && markup` class="strong"`}>${drawn}</tr>\n`;
  });
  const prose = columns.every(([, format]) => isText(format));
  return markup`<div${rows.length <= SHORT_TABLE && !prose && markup` class="whole"`}>${title && markup`<h3>${title}</h3>`}
<table${prose && markup` class="prose"`}><thead><tr>${head}</tr></thead><tbody>${body}</tbody></table>
${note && markup`<p class="quiet">${note}</p>`}</div>\n`;
}

function drawBlock(block: Block, numbers: Numbers): Markup {
  switch (block.type) {
    case 'table':
      return drawTable(block, numbers);
    case 'notes':
      return markup`${block.title && markup`<h3>${block.title}</h3>`}<ul>${block.notes.map((note) => markup`<li>${note}</li>`)}</ul>`;
    case 'headline':
      return markup`<dl>${block.figures.map(
        ([name, value, format]) =>
          markup`<div><dt>${name}</dt><dd>${value === null ? 'None' : numbers[format](value)}</dd></div>`,
      )}</dl>`;
    default:
      return drawChart(block, numbers);
  }
}

/** One self-contained page. */
export function htmlOf(document: ReportDocument): string {
  const { title, subtitle, runId } = document;
  const numbers = numbersFor(document);
  const sections = document.sections.filter(({ workbookOnly }) => !workbookOnly);
  return markup`<!doctype html>
<html lang="en"><head><meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${CONTENT_POLICY}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title}</title><style>${new Markup(STYLE + pageStyle(runId))}</style></head>
<body><header><h1>${title}</h1><p>${subtitle}</p><p class="quiet">${numbers.legend} Run ${runId}.</p>
<nav>${sections.map((section, i) => markup`<a href="#section-${i + 1}">${section.title}</a> `)}</nav></header>
${sections.map(
  (section, i) =>
    markup`<section id="section-${i + 1}"><h2>${i + 1}. ${section.title}</h2>\n${section.blocks.map((block) => drawBlock(block, numbers))}</section>\n`,
)}</body></html>
`.text;
}

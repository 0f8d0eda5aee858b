import type { ReportDocument } from '../document.js';
import { shownIn, type ShownBlock, type ShownTable } from '../shown.js';
import { barChart, plotChart } from './charts.js';
import { Markup, markup } from './markup.js';
import { pageStyle, STYLE } from './style.js';

/** The page runs no script and fetches nothing. */
export const CONTENT_POLICY = "default-src 'none'; style-src 'unsafe-inline'";

/** A table of up to this many rows is printed on one page. */
const SHORT_TABLE = 22;
/** One whose figures take more characters across than this is set in smaller type. */
const NARROW_TABLE = 64;

function drawTable({ title, columns, rows, note }: ShownTable, heading: string): Markup {
  const head = columns.map(
    ({ label, kind }) => markup`<th scope="col" class="${kind === 'figure' ? kind : 'text'}">${label}</th>`,
  );
  const body = rows.map(({ cells, strong, indent }) => {
    const drawn = cells.map(({ text }, i) => {
      const padding = i === 0 && indent ? markup` style="padding-left:${0.55 + 1.2 * indent}em"` : '';
      return markup`<td class="${columns[i].kind}"${padding}>${text}</td>`;
    });
    return markup`<tr${strong && markup` class="strong"`}>${drawn}</tr>\n`;
  });
  const isWide = ({ cells }: (typeof rows)[number]): boolean =>
    cells.reduce((sum, { text }, i) => sum + (columns[i].kind === 'figure' ? text.length + 2 : 0), 0) >
    NARROW_TABLE;
  const prose = columns.every(({ kind }) => kind !== 'figure');
  return markup`<div${rows.length <= SHORT_TABLE && !prose && markup` class="whole"`}>${title !== heading && markup`<h3>${title}</h3>`}
<table class="${prose ? 'prose' : rows.some(isWide) && 'dense'}"><thead><tr>${head}</tr></thead><tbody>${body}</tbody></table>
${note && markup`<p class="quiet">${note}</p>`}</div>\n`;
}

function drawBlock(block: ShownBlock, heading: string): Markup {
  switch (block.type) {
    case 'table':
      return drawTable(block, heading);
    case 'notes':
      return markup`${block.title && markup`<h3>${block.title}</h3>`}<ul>${block.notes.map((note) => markup`<li>${note}</li>`)}</ul>`;
    case 'headline':
      return markup`<dl>${block.figures.map(({ label, text }) => markup`<div><dt>${label}</dt><dd>${text}</dd></div>`)}</dl>`;
    case 'bars':
      return barChart(block);
    case 'plot':
      return plotChart(block);
  }
}

/** One self-contained page. */
export function htmlOf(document: ReportDocument): string {
  const { title, subtitle, runId = '', units, sections } = shownIn('page', document);
  return markup`<!doctype html>
<html lang="en"><head><meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${CONTENT_POLICY}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title}</title><style>${new Markup(STYLE + pageStyle(runId))}</style></head>
<body><header><h1>${title}</h1><p>${subtitle}</p><p class="quiet">${units} Run ${runId}.</p>
<nav>${sections.map((section, i) => markup`<a href="#section-${i + 1}">${section.title}</a> `)}</nav></header>
${sections.map(
  (section, i) =>
    markup`<section id="section-${i + 1}"><h2>${i + 1}. ${section.title}</h2>\n${section.blocks.map((block) => drawBlock(block, section.title))}</section>\n`,
)}</body></html>
`.text;
}

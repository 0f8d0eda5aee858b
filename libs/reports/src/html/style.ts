export const STYLE = `
body { font: 14px/1.45 system-ui, "Segoe UI", Helvetica, Arial, sans-serif; color: #1b2430; max-width: 860px; margin: 40px auto; padding: 0 24px; }
h1 { font-size: 1.9em; margin: 0 0 4px; color: #16395b; }
h2 { font-size: 1.3em; color: #16395b; margin: 1.8em 0 0.6em; padding-bottom: 4px; border-bottom: 2px solid #16395b; break-after: avoid; }
h3, figcaption { font-size: 1em; font-weight: 600; margin: 1.3em 0 0.3em; break-after: avoid; }
header p { margin: 2px 0; overflow-wrap: anywhere; }
.quiet { color: #566171; font-size: 0.88em; }
p.quiet { margin: 0.5em 0; break-before: avoid; }
nav { margin-top: 12px; font-size: 0.88em; }
nav a { color: #1f5f99; margin-right: 14px; white-space: nowrap; text-decoration: none; }
dl { display: grid; grid-template-columns: repeat(4, 1fr); gap: 8px; margin: 12px 0; }
dl div { background: #eef3f8; padding: 8px 12px; }
dt { color: #566171; font-size: 0.88em; }
dd { margin: 0; font-size: 1.4em; font-weight: 600; }
table { width: 100%; border-collapse: collapse; font-variant-numeric: tabular-nums; font-size: 0.94em; margin-top: 0.4em; }
th, td { padding: 0.22em 0.55em; text-align: left; vertical-align: top; border-bottom: 1px solid #e1e6ec; }
th { vertical-align: bottom; border-bottom-color: #16395b; font-weight: 600; }
td { overflow-wrap: anywhere; }
td.text:first-child { min-width: 11.5em; }
.figure { text-align: right; }
td.figure { white-space: nowrap; }
.code { font-family: ui-monospace, Menlo, Consolas, monospace; font-size: 0.88em; }
.strong { font-weight: 600; background: #f4f7fa; }
.dense { font-size: 0.8em; } .dense td.text:first-child { min-width: 7em; }
.prose { table-layout: fixed; }
.prose th:first-child { width: 34%; }
tr, figure, .whole { break-inside: avoid; }
ul { margin: 0.3em 0; padding-left: 1.3em; overflow-wrap: anywhere; }
figure { margin: 0 0 0.8em; }
svg { width: 100%; font-size: 11.5px; fill: #1b2430; }
.total { fill: #16395b; } .adverse { fill: #c2622d; } .favourable { fill: #3f8f7b; }
.axis { stroke: #8793a1; } .grid { stroke: #e1e6ec; }
path { fill: none; } .line, .points { stroke-linecap: round; } .columns { opacity: 0.4; }
@media print {
  body { font-size: 9pt; margin: 0; padding: 0; max-width: none; print-color-adjust: exact; }
  nav { display: none; }
}`;

/** The id is cut down to what a style sheet can hold as it is. */
export const pageStyle = (runId: string): string => `
@page {
  size: A4; margin: 16mm 16mm 18mm;
  @bottom-left { content: "Highwater run ${runId.replace(/[^\w-]/g, '')}"; font: 7.5pt sans-serif; color: #566171; }
  @bottom-right { content: counter(page) " of " counter(pages); font: 7.5pt sans-serif; color: #566171; }
}`;

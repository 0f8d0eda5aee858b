// Apostrophes already in front are matched too, so that adding one can always be undone.
const FORMULA = /^'*(?:\s*[=+\-@＝＋－＠]|[\t\r])/;

/** Undoes the apostrophe that `csvLine` puts before text that looks like a formula. */
export const unescapeFormula = (text: string): string =>
  text.startsWith("'") && FORMULA.test(text) ? text.slice(1) : text;

function csvCell(cell: string | number): string {
  if (typeof cell === 'number') return String(cell);
  if (cell === '') return cell;
  const text = FORMULA.test(cell) ? `'${cell}` : cell;
  // A spreadsheet in another locale splits at semicolons or tabs, which would free a formula behind one.
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** One line of CSV. Numbers read back to the same bits, and text stays text in a spreadsheet. */
export const csvLine = (cells: readonly (string | number)[]): string => `${cells.map(csvCell).join(',')}\n`;

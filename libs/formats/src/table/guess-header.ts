import { textOf, type Grid, type Row } from './grid.js';
import { isNumber } from './numbers.js';

const width = ({ cells }: Row): number => cells.filter((cell) => cell !== '').length;

/** The likeliest header where no name in it is known: the first row that is nearly as wide as the widest. */
export async function guessHeader(
  grids: readonly Grid[],
): Promise<{ grid: Grid; header: Row; isData: boolean } | undefined> {
  let best: { grid: Grid; header: Row; isData: boolean; score: number } | undefined;
  for (const grid of grids) {
    const rows = await grid.head();
    // The median, since a wrong delimiter splits only some rows, such as those with a decimal comma.
    const usual = rows.map(width).sort((a, b) => a - b)[rows.length >> 1];
    const header = rows.find((row) => width(row) >= 0.8 * usual);
    if (!header) continue;
    const figures = header.cells.filter((cell) => isNumber(textOf(cell))).length;
    const score = Math.min(usual, width(header)) - figures / 2;
    if (!best || score > best.score) best = { grid, header, isData: figures === width(header), score };
  }
  return best;
}

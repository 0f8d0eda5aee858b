/** A quote as an undiscounted call on a forward of 1, so that all expiries and both sides compare. */
export interface Call {
  readonly strike: number;
  readonly bid: number;
  readonly ask: number;
}

/** A profit below this share of the forward is the rounding of prices. */
const ROUNDING = 1e-5;

/** The sure profit from trading, at the bid and the ask, the call spread that ends at call i and the butterfly around it. */
function profitAt(calls: readonly Call[], i: number): number {
  if (i < 1 || i >= calls.length) return 0;
  const [low, here, high] = [calls[i - 1], calls[i], calls.at(i + 1)];
  const width = here.strike - low.strike;
  const profits = [here.bid - low.ask, low.bid - here.ask - width];
  if (high) profits.push(here.bid - low.ask - ((high.ask - low.ask) * width) / (high.strike - low.strike));
  return profits.reduce((sum, profit) => sum + (profit > ROUNDING ? profit : 0), 0);
}

/** The calls, by rising strike, that must go for the rest to be falling and convex. */
export function strikeArbitrages<C extends Call>(all: readonly C[]): C[] {
  const calls = [...all];
  const dropped: C[] = [];
  for (let i = 1; i < calls.length; i++) {
    if (profitAt(calls, i) === 0) continue;
    // A quote that is too low shows as a profit at its neighbours, so blame the one whose going leaves the least.
    const first = Math.max(0, i - 4);
    const around = calls.slice(first, i + 5);
    const left = (suspect: number): number =>
      around.filter((_, k) => first + k !== suspect).reduce((sum, _, k, rest) => sum + profitAt(rest, k), 0);
    const [culprit] = [i, i - 1, i + 1].filter((k) => k < calls.length).sort((a, b) => left(a) - left(b));
    dropped.push(...calls.splice(culprit, 1));
    i = Math.max(0, i - 3);
  }
  return dropped;
}

/** Whether a call is offered below the least that convexity lets an earlier expiry's call at its strike be worth. */
export function undercuts({ strike, ask }: Call, earlier: readonly Call[]): boolean {
  const above = earlier.findIndex((call) => call.strike >= strike);
  if (above < 0) return false;
  const extended = (near?: Call, far?: Call): number =>
    near && far ? near.bid + ((near.bid - far.ask) * (strike - near.strike)) / (near.strike - far.strike) : 0;
  const least = Math.max(
    earlier[above].bid,
    extended(earlier[above], earlier[above + 1]),
    extended(earlier[above - 1], earlier[above - 2]),
  );
  return ask < least - ROUNDING;
}

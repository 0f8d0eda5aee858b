import { sampleReturns, type Frequency, type HistoryFile } from '#calibration';
import { frequenciesOf } from '#hedging';
import type { Findings } from '../common/findings.js';
import type { InputCatalogue, InputReference, Reading } from '../common/inputs.js';
import { reference } from '../schemas/references.js';
import type { BacktestBasis } from './basis.js';
import type { HedgingSpec } from './schema.js';

export function historyInputs({ hedging: { backtest } }: HedgingSpec): InputReference[] {
  const input = reference('history', ['hedging', 'backtest'], backtest);
  return input ? [input] : [];
}

/** The coarsest prices that serve every strategy. */
function frequencyFor(rebalances: readonly number[]): Frequency {
  if (rebalances.every((times) => 12 % times === 0)) return 'monthly';
  return rebalances.every((times) => times <= 52) ? 'weekly' : 'daily';
}

/** Calendar months, so that one month's end is a whole number of them from another's. */
function monthsOf(date: string): number {
  const [year, month, day] = date.split('-').map(Number);
  return 12 * year + month + day / new Date(Date.UTC(year, month, 0)).getUTCDate();
}

export async function resolveBacktest(
  spec: HedgingSpec,
  termMonths: number,
  catalogue: InputCatalogue,
  findings: Findings,
): Promise<BacktestBasis | undefined> {
  const { backtest, strategies } = spec.hedging;
  if (!backtest) return undefined;
  const { content, fileName: file } = (await catalogue.reading(
    historyInputs(spec)[0],
  )) as Reading<HistoryFile>;
  const frequency = frequencyFor(frequenciesOf(strategies));
  const read = findings.check(() =>
    sampleReturns(content, { ...backtest, frequency }, file, 'hedging.backtest'),
  );
  if (!read) return undefined;
  findings.warnings.push(...read.warnings);
  const { dates, returns } = read.sample;
  const months = dates.map((date, i) => (frequency === 'monthly' ? i : monthsOf(date) - monthsOf(dates[0])));
  const logLevels = [0];
  for (const move of returns) logLevels.push(logLevels[logLevels.length - 1] + move);

  const span = months[months.length - 1] + 1e-9;
  const starts: number[] = [];
  for (let place = 0, due = 0; place < months.length && months[place] + termMonths <= span; place++) {
    if (months[place] + 1e-9 < due) continue;
    starts.push(place);
    due += backtest.everyMonths;
  }
  if (starts.length === 0)
    findings.faults.add({
      file,
      cause: `the prices from ${dates[0]} to ${dates.at(-1)} cover ${Math.floor(span)} months, but the book runs for ${termMonths}`,
    });
  return {
    history: { months, logLevels },
    starts,
    dates: starts.map((place) => dates[place]),
    ledger: backtest.ledger ?? false,
  };
}

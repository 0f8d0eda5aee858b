import type { RunResult, RunView } from '#api';

/** Of one table. The reports have the rest. */
const MOST_ROWS = 40;

export async function describeResult(run: RunView, result: RunResult): Promise<string> {
  const { composeReport, isReported, textOf } = await import('#reports');
  if (!isReported(run.kind)) return JSON.stringify(result, null, 2);
  return textOf(composeReport({ run, figures: result }), MOST_ROWS);
}

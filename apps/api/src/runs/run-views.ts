import type { explainValuation } from '#runs';
import type { FigureRow, Progress, Result, Run, RunInput, RunStatus } from '#store';

export interface RunView {
  readonly runId: string;
  readonly kind: string;
  readonly status: RunStatus;
  readonly progress: Progress & { readonly stage: number };
  readonly resultHash: string | null;
  readonly error: string | null;
  readonly warnings: readonly string[];
  readonly submittedBy: string;
  readonly submittedAt: string;
  readonly startedAt: string | null;
  readonly finishedAt: string | null;
  readonly engineVersion: string;
  readonly inputs: readonly RunInput[];
  readonly spec: object;
}

/** The kind's own figures stand beside these fields. */
export interface RunResult extends Pick<RunView, 'runId' | 'kind' | 'status' | 'warnings' | 'engineVersion'> {
  readonly resultHash: string;
  readonly [figure: string]: unknown;
}

export type Explanation = Awaited<ReturnType<typeof explainValuation>> & {
  readonly runId: string;
  /** The policy's figures in the run: means over all scenarios. */
  readonly stored: Record<string, number>;
};

export const runView = (run: Run, progress: Progress, result: Result | null): RunView => ({
  runId: run.id,
  kind: run.kind,
  status: run.status,
  progress: { stage: run.stage, ...progress },
  resultHash: result?.hash ?? null,
  error: run.error,
  warnings: run.warnings,
  submittedBy: run.submittedBy,
  submittedAt: run.submittedAt.toISOString(),
  startedAt: run.startedAt?.toISOString() ?? null,
  finishedAt: run.finishedAt?.toISOString() ?? null,
  engineVersion: run.engineVersion,
  inputs: run.inputs,
  spec: run.spec,
});

export const runResult = ({ id, kind, status, warnings, engineVersion }: Run, result: Result): RunResult => ({
  runId: id,
  kind,
  status,
  resultHash: result.hash,
  engineVersion,
  ...result.figures,
  warnings,
});

export const namedFigures = (columns: readonly string[], { figures }: FigureRow): Record<string, number> =>
  Object.fromEntries(columns.map((column, index) => [column, figures[index]]));

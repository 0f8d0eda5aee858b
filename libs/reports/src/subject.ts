import type { QuarterFigures, ValuationFigures } from '#runs';

/** The figures of any kind that values a book. */
export type BookFigures = ValuationFigures & Partial<QuarterFigures>;

/** A completed run. */
export interface ReportSubject<Figures = BookFigures> {
  readonly run: {
    readonly runId: string;
    readonly kind: string;
    readonly resultHash: string | null;
    readonly engineVersion: string;
    readonly release?: { readonly version: string; readonly commit: string | null } | null;
    readonly submittedBy: string;
    readonly finishedAt: string | null;
    readonly warnings: readonly string[];
    readonly spec: object;
    readonly inputs: readonly Readonly<Record<'path' | 'fileName' | 'datasetId', string>>[];
    readonly sources: readonly Readonly<Record<'path' | 'runId' | 'resultHash', string>>[];
    readonly approval: {
      readonly approvedBy: string;
      readonly approvedAt: string;
      readonly supersededBy: string | null;
    } | null;
  };
  readonly figures: Figures;
  /** The names of the figures that it keeps for each policy. */
  readonly policyColumns?: readonly string[];
  /** The shared bases that it took sections from, as they stand now. Left out where that is not known. */
  readonly bases?: readonly {
    readonly sections: readonly string[];
    readonly name?: string;
    readonly version?: number;
    readonly approval: { readonly approvedBy: string; readonly approvedAt: string } | null;
  }[];
  /** The first few that each data check names. */
  readonly flaggedPolicies?: ReportSubject['largestPolicies'];
  /** Those with the highest guarantee value. */
  readonly largestPolicies?: readonly {
    readonly id: string;
    readonly figures: Readonly<Record<string, number>>;
  }[];
}

/** A calibration may have none. */
export const valuationDateOf = ({ run }: ReportSubject<unknown>): string | undefined =>
  (run.spec as { valuationDate?: string }).valuationDate;

/** It sets the decimals of amounts. */
export const sizeOf = ({ totals }: BookFigures): number =>
  Math.max(totals.accountValue, Math.abs(totals.bestEstimate));

import type { QuarterFigures, ValuationFigures } from '#runs';

/** A completed run of any kind that values a book. */
export interface ReportSubject {
  readonly run: {
    readonly runId: string;
    readonly kind: string;
    readonly resultHash: string | null;
    readonly engineVersion: string;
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
  readonly figures: ValuationFigures & Partial<QuarterFigures>;
  /** Those with the highest guarantee value. */
  readonly largestPolicies: readonly {
    readonly id: string;
    readonly figures: Readonly<Record<string, number>>;
  }[];
}

export const valuationDateOf = ({ run }: ReportSubject): string =>
  (run.spec as { valuationDate: string }).valuationDate;

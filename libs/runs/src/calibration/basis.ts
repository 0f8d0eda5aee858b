import {
  type Calibrator,
  type Candidate,
  type DatedSample,
  HistoryCalibrator,
  type HistoryModel,
  type MarketSwaption,
  optionCalibrator,
  type Space,
  type Surface,
  swaptionCalibrator,
} from '#calibration';
import { type CurveDefinition, curveFrom, type ModelType } from '#market';
import type { FitSpec } from './schema.js';

export type MarketData = { readonly datasetId: string; readonly observations: number } & (
  | {
      readonly kind: 'history';
      readonly sample: DatedSample;
      readonly frequency: string;
      readonly dividendsAdded: boolean;
    }
  | { readonly kind: 'quotes'; readonly surface: Surface }
  | {
      readonly kind: 'swaptions';
      readonly swaptions: readonly MarketSwaption[];
      readonly curve: CurveDefinition;
      readonly paymentsPerYear: number;
    }
);

export type FitRequest = Required<FitSpec>;

export interface CalibrationBasis {
  readonly data: MarketData;
  readonly fits: readonly FitRequest[];
  readonly confidence: number;
  /** The first stage searches from every start. The second reports on these, the best of each fit. */
  readonly found?: readonly { readonly best: Candidate; readonly tried: number; readonly agreeing: number }[];
}

/** `resolve` has seen to it that the model suits the data. */
export function calibratorOf(
  data: MarketData,
  { type, method, fixed }: FitRequest,
): Calibrator & { readonly space: Space } {
  switch (data.kind) {
    case 'history':
      return new HistoryCalibrator(type as HistoryModel, data.sample, method, fixed);
    case 'quotes':
      return optionCalibrator(type as ModelType, data.surface.smiles, fixed);
    case 'swaptions':
      return swaptionCalibrator(data.swaptions, curveFrom(data.curve), data.paymentsPerYear, fixed);
  }
}

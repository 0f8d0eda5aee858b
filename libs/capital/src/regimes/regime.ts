import type { TermTable } from '#market';
import type { Structure } from './structure.js';

/** By pair, written "a:b" in either order. A pair that is absent is uncorrelated. */
export type Correlations = Readonly<Record<string, number>>;
export type ParameterValue = number | string | TermTable | Correlations;

/** `rule` states a formula that cannot be overridden, so that its source and status are reported like a figure's. */
export type ParameterShape =
  'share' | 'number' | 'amount' | 'table' | 'by-term' | 'bands' | 'correlations' | 'rule';

export interface Parameter {
  readonly description: string;
  readonly shape: ParameterShape;
  /** Null where it is missing. */
  readonly value: ParameterValue | null;
  /** `confirmed` was seen in `source`. `supplied` was missing, and `overridden` replaced, in the user's specification. */
  readonly status: 'confirmed' | 'unconfirmed' | 'missing' | 'supplied' | 'overridden';
  readonly source: string;
}

export interface Regime {
  readonly name: string;
  readonly title: string;
  /** The rule book that it descends from. Results carry it, and no calculation reads it. */
  readonly family: 'solvency2' | 'sam';
  readonly structure: Structure;
  /** The date on which the parameters were last checked against their sources. */
  readonly version: string;
  readonly appliesFrom: string;
  readonly appliesTo?: string;
  readonly currency: string;
  readonly parameters: Readonly<Record<string, Parameter>>;
}

const withStatus =
  (status: Parameter['status']) =>
  (source: string) =>
  (description: string, shape: ParameterShape, value: ParameterValue): Parameter => ({
    description,
    shape,
    value,
    status,
    source,
  });

export const confirmedBy = withStatus('confirmed');
export const unconfirmedBy = withStatus('unconfirmed');

export const missing = (description: string, shape: ParameterShape, source: string): Parameter => ({
  description,
  shape,
  value: null,
  status: 'missing',
  source,
});

import { type Sex, SEXES } from '#policy';
import type { DatasetKind, InputReference } from '../inputs.js';
import type { ValuationSpec } from './schema.js';

/** The files that a specification names, by what they are for. */
export type References = { readonly portfolio: InputReference } & Partial<
  Record<'curve' | 'funds' | 'scenarios' | 'mortality' | Sex, InputReference>
>;

/** A file is named by text, or by an object's `file`. */
function reference(kind: DatasetKind, path: string[], value: unknown): InputReference | undefined {
  if (typeof value === 'string') return { kind, path, name: value };
  const file = (value as { file?: unknown } | undefined)?.file;
  return typeof file === 'string' ? { kind, path: [...path, 'file'], name: file } : undefined;
}

export function referencesOf(spec: ValuationSpec): References {
  const { valuationDate, portfolio, market, scenarios } = spec;
  const { mortality } = spec.assumptions;
  const dateOrder = typeof portfolio === 'string' ? undefined : portfolio.dateOrder;
  const [M, F] = SEXES.map((sex) =>
    reference(
      'mortality',
      ['assumptions', 'mortality', sex],
      (mortality as Partial<Record<Sex, unknown>>)[sex],
    ),
  );
  return {
    portfolio: {
      ...(reference('portfolio', ['portfolio'], portfolio) as InputReference),
      options: dateOrder ? { valuationDate, dateOrder } : { valuationDate },
    },
    curve: reference('curve', ['market', 'curve'], market.curve),
    funds: reference('funds', ['market', 'funds'], market.funds),
    mortality:
      mortality === 'none' ? undefined : reference('mortality', ['assumptions', 'mortality'], mortality),
    M,
    F,
    scenarios: reference('scenarios', ['scenarios'], scenarios),
  };
}

export const inputs = (spec: ValuationSpec): InputReference[] =>
  Object.values(referencesOf(spec)).filter((input) => input !== undefined);

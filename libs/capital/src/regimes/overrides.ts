import { FaultList, suggestion } from '#errors';
import { z } from 'zod';
import type { Correlations, Parameter, ParameterShape, ParameterValue, Regime } from './regime.js';

export const parameterValueSchema = z.union([
  z.number(),
  z.array(z.array(z.number())),
  z.record(z.string(), z.number()),
]);

const rows = (width: number) =>
  z
    .array(z.tuple([z.number().min(0)], z.number().min(-1).max(5)).refine((row) => row.length === width))
    .min(1)
    .max(500)
    .refine((table) => table.every((row, i) => i === 0 || row[0] > table[i - 1][0]));

const SHAPES: Record<ParameterShape, [z.ZodType, string]> = {
  share: [z.number().min(0).max(1), 'must be a decimal from 0 to 1'],
  number: [z.number().min(-1).max(12), 'must be a number from -1 to 12'],
  amount: [z.number().min(0), 'must be an amount of at least 0'],
  table: [rows(2), 'must be a list of pairs, whose first numbers rise and whose second are decimals'],
  'by-term': [
    z.union([z.number().min(-1).max(12), rows(2)]),
    'must be a decimal, or a list of [term, decimal] by rising term',
  ],
  bands: [rows(3), 'must be a list of [duration, loss, loss a further year], by rising duration'],
  correlations: [
    z.record(z.string().regex(/^[\w-]+:[\w-]+$/), z.number().min(-1).max(1)),
    'must give correlations from -1 to 1 by pair, such as { "interest:equity": 0.5 }',
  ],
  rule: [z.never(), 'is a formula, and cannot be overridden'],
};

const reversed = (pair: string): string => pair.split(':').reverse().join(':');

/** Those of `more` replace the same pairs of `base`, whichever way round they are written. */
export const mergeCorrelations = (base: Correlations, more: Correlations): Correlations => ({
  ...Object.fromEntries(Object.entries(base).filter(([pair]) => !Object.hasOwn(more, reversed(pair)))),
  ...more,
});

/** Every risk that the matrices of one module name, and those of its risks that correlate with nothing. */
function risksOf({ parameters }: Regime, key: string): string[] {
  const [module] = key.split('.');
  const named = Object.entries(parameters).flatMap(([other, { shape, value }]) =>
    other.startsWith(`${module}.`) && shape === 'correlations' ? Object.keys(value ?? {}) : [],
  );
  const alone = { market: ['concentration'], life: ['disability'] }[module] ?? [];
  return [...new Set([...named.flatMap((pair) => pair.split(':')), ...alone])];
}

function faultIn(
  regime: Regime,
  key: string,
  { shape }: Parameter,
  value: ParameterValue,
): string | undefined {
  const [schema, cause] = SHAPES[shape];
  if (!schema.safeParse(value).success) return cause;
  if (shape !== 'correlations') return undefined;
  const risks = risksOf(regime, key);
  for (const pair of Object.keys(value)) {
    const unknown = pair.split(':').find((risk) => !risks.includes(risk));
    if (unknown) return `there is no risk "${unknown}"${suggestion(unknown, risks)}`;
    if (Object.hasOwn(value as Correlations, reversed(pair)))
      return `"${pair}" must be one pair of two risks`;
  }
  return undefined;
}

/** A stored file of the user's figures. */
export interface ParameterFile {
  readonly regime: string;
  readonly parameters: Readonly<Record<string, ParameterValue>>;
  /** Where the user found each. */
  readonly sources?: Readonly<Record<string, string>>;
}

/** The regime with the user's figures in it. Correlations are replaced pair by pair. */
export function withOverrides(
  regime: Regime,
  overrides: Readonly<Record<string, ParameterValue>> = {},
  sourceOf = (_key: string): string => 'The specification',
): Regime {
  const faults = new FaultList();
  const parameters = { ...regime.parameters };
  for (const [key, value] of Object.entries(overrides)) {
    const given = Object.hasOwn(parameters, key) ? parameters[key] : undefined;
    const cause = given
      ? faultIn(regime, key, given, value)
      : `is not a parameter of ${regime.name}${suggestion(key, Object.keys(parameters))}`;
    if (cause) faults.add({ path: `parameters.${key}`, cause });
    else if (given)
      parameters[key] = {
        ...given,
        value:
          given.shape === 'correlations'
            ? mergeCorrelations((given.value ?? {}) as Correlations, value as Correlations)
            : value,
        status: ['missing', 'supplied'].includes(given.status) ? 'supplied' : 'overridden',
        source: sourceOf(key),
      };
  }
  faults.throwIfAny();
  return { ...regime, parameters };
}

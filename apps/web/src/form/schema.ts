// As much of JSON Schema as the form and the editors read.

export interface Schema {
  type?: string;
  format?: string;
  description?: string;
  const?: unknown;
  enum?: unknown[];
  default?: unknown;
  properties?: Record<string, Schema>;
  required?: string[];
  additionalProperties?: Schema | boolean;
  items?: Schema;
  prefixItems?: Schema[];
  minItems?: number;
  anyOf?: Schema[];
  oneOf?: Schema[];
}

export type Path = readonly (string | number)[];

export const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

export const variantsOf = (schema: Schema): Schema[] =>
  (schema.anyOf ?? schema.oneOf)?.flatMap(variantsOf) ?? [schema];

/** The value that tells a variant from its fellows, such as a model's type. */
export const tagOf = ({ properties = {} }: Schema): [key: string, value: unknown] | undefined =>
  Object.entries(properties)
    .filter(([, field]) => field.const !== undefined)
    .map(([key, field]): [string, unknown] => [key, field.const])[0];

function fit(schema: Schema, value: unknown): number {
  if (schema.const !== undefined) return schema.const === value ? 2 : -1;
  if (schema.type === 'array') return Array.isArray(value) ? 1 : -1;
  if (schema.type !== 'object')
    return typeof value === (schema.type === 'integer' ? 'number' : schema.type)
      ? 1
      : value === null
        ? 0
        : -1;
  if (!isRecord(value)) return -1;
  const { properties, required = [] } = schema;
  if (!properties) return Object.values(value).every(isRecord) ? 0.9 : 0;
  const tag = tagOf(schema);
  if (tag) return value[tag[0]] === tag[1] ? 100 : -1;
  const keys = Object.keys(value);
  return (
    1 +
    keys.filter((key) => key in properties).length -
    keys.filter((key) => !(key in properties)).length -
    required.filter((key) => !(key in value)).length / 2
  );
}

/** The variant that a value looks most like. */
export function variantFor(variants: readonly Schema[], value: unknown, preferred?: number): number {
  const fits = variants.map((variant) => fit(variant, value));
  const best = Math.max(...fits);
  return preferred !== undefined && fits[preferred] >= Math.min(best, 0) ? preferred : fits.indexOf(best);
}

/** The least that a field can hold. Null stands for a number not yet entered. */
export function blankOf(schema: Schema): unknown {
  const [first] = variantsOf(schema);
  if (schema.default !== undefined && !isRecord(schema.default)) return schema.default;
  if (first.const !== undefined || first.enum) return first.const ?? first.enum?.[0];
  if (first.type === 'object')
    return Object.fromEntries(
      (first.required ?? []).map((key) => [key, blankOf(first.properties?.[key] ?? {})]),
    );
  if (first.type === 'array')
    return first.items?.type === 'object' || first.items?.oneOf ? [blankOf(first.items)] : [];
  return first.type === 'boolean' ? true : first.type === 'string' ? '' : null;
}

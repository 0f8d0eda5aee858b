import { z } from 'zod';
import { FaultList, InputError, nearest, suggestion } from '#errors';
import { listOf, show } from '../common/wording.js';
import {
  choicesOf,
  expectation,
  isObject,
  keysOf,
  resemblance,
  type Schema,
  unwrap,
} from './schema-shape.js';

type Path = readonly PropertyKey[];

interface Mistake {
  readonly path: Path;
  readonly cause: string;
}

/** The value with its defaults filled in, or an InputError with one fault for each mistake in it. */
export function validate<Output>(schema: z.ZodType<Output>, value: unknown, file?: string): Output {
  const result = schema.safeParse(value);
  if (result.success) return result.data;
  const faults = new FaultList(file);
  for (const { path, cause } of mistakes(schema, value, [])) {
    faults.add(path.length > 0 ? { path: formatPath(path), cause } : { cause: `the document ${cause}` });
  }
  faults.throwIfAny();
  throw new InputError({ file, cause: result.error.message });
}

const formatPath = (path: Path): string =>
  path.map((key, i) => (typeof key === 'number' ? `[${key}]` : `${i > 0 ? '.' : ''}${String(key)}`)).join('');

/**
 * Walks the schema beside the value, since zod's own issues say neither which keys were possible nor which branch of
 * a union was meant. `rivalKeys` are those of the union's other branches.
 */
function mistakes(wrapped: Schema, value: unknown, path: Path, rivalKeys: readonly string[] = []): Mistake[] {
  const { error } = z.safeParse(wrapped, value);
  if (!error) return [];
  if (value === undefined) return [{ path, cause: path.length > 0 ? 'is required' : 'is empty' }];
  const schema = unwrap(wrapped);

  let inner: Mistake[] = [];
  if (schema instanceof z.ZodUnion) {
    inner = unionMistakes(schema, value, path);
  } else if (schema instanceof z.ZodObject && isObject(value)) {
    inner = objectMistakes(schema, value, path, rivalKeys);
  } else if (schema instanceof z.ZodRecord && isObject(value)) {
    inner = Object.entries(value).flatMap(([key, entry]) => [
      ...mistakes(schema.keyType, key, path).map(({ cause }) => ({
        path,
        cause: `the name ${show(key)} ${cause}`,
      })),
      ...mistakes(schema.valueType, entry, [...path, key]),
    ]);
  } else if (schema instanceof z.ZodArray && Array.isArray(value)) {
    inner = value.flatMap((entry, i) => mistakes(schema.element, entry, [...path, i]));
  }
  if (inner.length > 0) return inner;
  return error.issues.map((issue) => ({
    path: [...path, ...issue.path],
    cause: issue.path.length > 0 ? issue.message : causeOf(issue, schema, value),
  }));
}

function unionMistakes(schema: z.ZodUnion, value: unknown, path: Path): Mistake[] {
  const options: readonly Schema[] = schema.options;
  if (schema instanceof z.ZodDiscriminatedUnion && isObject(value)) {
    const key = schema.def.discriminator;
    const tags = options.map((option) => choicesOf((option as z.ZodObject).shape[key] as Schema));
    const meant = options.find((_, i) => tags[i].includes(value[key]));
    if (meant) return mistakes(meant, value, path);
    const known = tags.flat().map(String);
    const cause =
      value[key] === undefined
        ? `is required; expected ${listOf(known.map(show), 'or')}`
        : notAChoice(value[key], known);
    return [{ path: [...path, key], cause }];
  }
  const scores = options.map((option) => resemblance(option, value));
  const best = Math.max(...scores);
  return best < 0 ? [] : mistakes(options[scores.indexOf(best)], value, path, options.flatMap(keysOf));
}

function objectMistakes(
  schema: z.ZodObject,
  value: Record<string, unknown>,
  path: Path,
  rivalKeys: readonly string[],
): Mistake[] {
  const known = keysOf(schema);
  const given = Object.keys(value);
  const unknown =
    schema.def.catchall instanceof z.ZodNever ? given.filter((key) => !known.includes(key)) : [];
  const used = given.filter((key) => known.includes(key));
  const candidates = used.length > 0 ? known : [...new Set([...known, ...rivalKeys])];
  // A misspelt key is one mistake, not an unknown key and a missing one.
  const misspelt = unknown.map((key) => nearest(key, candidates));
  return [
    ...unknown.map((key) => ({
      path: [...path, key],
      cause:
        rivalKeys.includes(key) && used.length > 0
          ? `cannot be given together with ${listOf(used.map(show), 'and')}`
          : `is not a known key${suggestion(key, candidates)}`,
    })),
    ...known
      .filter((key) => given.includes(key) || !misspelt.includes(key))
      .flatMap((key) => mistakes(schema.shape[key] as Schema, value[key], [...path, key])),
  ];
}

function notAChoice(value: unknown, choices: readonly unknown[]): string {
  const near = typeof value === 'string' ? nearest(value, choices.map(String)) : undefined;
  const hint = near === undefined ? '' : `; did you mean "${near}"?`;
  return `must be ${listOf(choices.map(show), 'or')}, not ${show(value)}${hint}`;
}

function causeOf(issue: z.core.$ZodIssue, schema: Schema, value: unknown): string {
  switch (issue.code) {
    case 'invalid_type':
    case 'invalid_union':
      return `must be ${expectation(schema)}, not ${show(value)}`;
    case 'invalid_format':
      return issue.format === 'date' ? `must be ${expectation(schema)}, not ${show(value)}` : issue.message;
    case 'invalid_value':
      return notAChoice(value, issue.values);
    case 'too_small':
      if (typeof value !== 'number' && issue.minimum === 1) return 'must not be empty';
      return outOfRange(issue.inclusive === false ? 'above' : 'at least', issue.minimum, value);
    case 'too_big':
      return outOfRange(issue.inclusive === false ? 'below' : 'at most', issue.maximum, value);
    default:
      return issue.message;
  }
}

function outOfRange(relation: string, limit: number | bigint, value: unknown): string {
  if (typeof value === 'number') return `must be ${relation} ${limit}, not ${value}`;
  return `must have ${relation} ${limit} ${typeof value === 'string' ? 'characters' : 'entries'}`;
}

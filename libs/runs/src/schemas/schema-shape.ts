import { z } from 'zod';
import { nearest } from '#errors';
import { listOf, show } from '../common/wording.js';

export type Schema = z.core.$ZodType;

export const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** The schema that a value which is present must meet. */
export function unwrap(schema: Schema): Schema {
  const wraps =
    schema instanceof z.ZodOptional || schema instanceof z.ZodDefault || schema instanceof z.ZodPrefault;
  return wraps ? unwrap(schema.unwrap()) : schema;
}

export const keysOf = (schema: Schema): string[] =>
  schema instanceof z.ZodObject ? Object.keys(schema.shape) : [];

/** The only values that a schema takes, where it lists them. */
export function choicesOf(schema: Schema): unknown[] {
  if (schema instanceof z.ZodLiteral) return [...schema.values];
  return schema instanceof z.ZodEnum ? schema.options : [];
}

/** What a schema wants, to follow "must be". */
export function expectation(wrapped: Schema): string {
  const schema = unwrap(wrapped);
  const choices = choicesOf(schema);
  if (choices.length > 0) return listOf(choices.map(show), 'or');
  if (schema instanceof z.ZodDiscriminatedUnion) return 'an object';
  if (schema instanceof z.ZodUnion) return listOf([...new Set(schema.options.map(expectation))], 'or');
  if (schema instanceof z.ZodISODate) return 'a date written as YYYY-MM-DD';
  if (schema instanceof z.ZodNumber) return schema.format?.includes('int') ? 'a whole number' : 'a number';
  if (schema instanceof z.ZodObject && keysOf(schema).length <= 3) return `{ ${keysOf(schema).join(', ')} }`;
  const { type } = schema._zod.def;
  return TYPE_NAMES[type] ?? type;
}

const TYPE_NAMES: Partial<Record<string, string>> = {
  string: 'text',
  boolean: 'true or false',
  array: 'a list',
  tuple: 'a list',
  object: 'an object',
  record: 'an object',
};

/** How much `value` looks like an attempt at `schema`; −1 if it is another sort of thing altogether. */
export function resemblance(wrapped: Schema, value: unknown): number {
  const schema = unwrap(wrapped);
  if (schema instanceof z.ZodUnion)
    return Math.max(...schema.options.map((option) => resemblance(option, value)));
  if (schema instanceof z.ZodObject) {
    if (!isObject(value)) return -1;
    const known = keysOf(schema);
    const points = (key: string): number => (known.includes(key) ? 2 : nearest(key, known) ? 1 : 0);
    return Object.keys(value).reduce((sum, key) => sum + points(key), 0);
  }
  if (schema instanceof z.ZodRecord) {
    if (!isObject(value)) return -1;
    return 2 * Object.values(value).filter((entry) => resemblance(schema.valueType, entry) >= 0).length;
  }
  if (schema instanceof z.ZodArray || schema instanceof z.ZodTuple) return Array.isArray(value) ? 0 : -1;
  return typeof value === schema._zod.def.type ? 0 : -1;
}

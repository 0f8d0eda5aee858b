// The schemas of users' files, for their own editors. Each is made from the one that checks the file.
import { z } from 'zod';
import { InputError, suggestion } from '#errors';
import { productSchema } from '#product';
import { runSpecSchema } from './registry.js';
import { BASIS_SECTIONS, sharedBasisSchema } from './schemas/shared-basis.js';

interface Node {
  properties?: Record<string, Node>;
  additionalProperties?: Node;
  required?: string[];
  anyOf?: Node[];
  oneOf?: Node[];
  [keyword: string]: unknown;
}

/** Draft 7 is the one that every editor reads. */
const converted = (schema: z.ZodType, reused: 'ref' | 'inline' = 'inline'): Node =>
  z.toJSONSchema(schema, { io: 'input', target: 'draft-7', unrepresentable: 'any', reused }) as Node;

/** A specification is checked after its bases' sections have been put in it, so its file may lack them. */
function runs(): Node {
  // The kinds share most of their keys, and written out in each they are too large for some validators.
  const schema = converted(runSpecSchema, 'ref');
  const isSection = (key: string): boolean => BASIS_SECTIONS.some((section) => section === key);
  for (const kind of schema.oneOf ?? []) {
    const { properties, required = [] } = kind;
    if (!properties?.basis) continue;
    kind.required = required.filter((key) => !isSection(key));
    kind.if = { required: ['basis'] };
    kind.else = { required: required.filter(isSection) };
  }
  return schema;
}

/** The short forms of a column, a parameter and a table are written out before they are checked. */
function products(): Node {
  const schema = converted(productSchema);
  const allow = (key: string, short: (long: Node) => Node | undefined): void => {
    const named = schema.properties?.[key].anyOf?.[0] as Node;
    const long = named.additionalProperties as Node;
    named.additionalProperties = { anyOf: [long, short(long) as Node] };
  };
  allow('columns', () => ({ type: 'null' }));
  allow('parameters', ({ properties }) => properties?.value);
  allow('tables', ({ properties }) => properties?.values);
  return schema;
}

const SCHEMAS = new Map([
  ['run', { title: 'A Highwater run’s specification', make: runs }],
  ['product', { title: 'A Highwater product', make: products }],
  ['basis', { title: 'A Highwater shared basis', make: () => converted(sharedBasisSchema, 'ref') }],
]);

export const SCHEMA_NAMES: readonly string[] = [...SCHEMAS.keys()];

const made = new Map<string, object>();

export function jsonSchemaOf(name: string): object {
  const known = SCHEMAS.get(name);
  if (!known) throw new InputError(`There is no schema "${name}"${suggestion(name, SCHEMA_NAMES)}`);
  const schema = made.get(name) ?? { title: known.title, ...known.make() };
  made.set(name, schema);
  return schema;
}

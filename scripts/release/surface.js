// What a program may rely on in an installed Highwater, as lines of text. A later release must have every line.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';

const ask = (folder) =>
  JSON.parse(
    execFileSync(process.execPath, [join(import.meta.dirname, 'list-surface.js'), folder], {
      encoding: 'utf8',
    }),
  );

/** A line for each field of a JSON Schema, with each type and word that it allows, and whether it is always there. */
function* fieldsOf(schema, path, context, seen = []) {
  const { document, isRequest } = context;
  if (schema.$ref) {
    // A tree of modules refers to itself.
    if (seen.includes(schema.$ref)) return;
    const steps = schema.$ref.split('/').slice(1);
    const find = (root) => steps.reduce((holder, step) => holder?.[step], root);
    return yield* fieldsOf(find(document) ?? find(context.root), path, context, [...seen, schema.$ref]);
  }
  for (const option of [schema.anyOf, schema.oneOf, schema.allOf].flatMap((options) => options ?? []))
    yield* fieldsOf(option, path, context, seen);
  const words = wordsOf(schema);
  // A result's words may give way to any text, but a request's must stay accepted.
  if (isRequest) for (const word of words) yield `${path} = ${word}`;
  for (const type of [schema.type ?? []].flat()) if (isRequest || type !== 'null') yield `${path}: ${type}`;
  if (schema.default !== undefined) yield `${path} defaults to ${JSON.stringify(schema.default)}`;

  // Kinds of run and types of model share names of fields, so each is followed by itself.
  const tags = ['kind', 'type'].map((key) => wordsOf(schema.properties?.[key] ?? {}));
  const tag = tags.find((each) => each.length === 1);
  const own = tag && (isRequest || tag === tags[0]) ? `${path}(${tag[0]})` : path;
  for (const [name, field] of Object.entries(schema.properties ?? {})) {
    const required = schema.required?.includes(name) ?? false;
    if (isRequest !== required) yield `${own}.${name} ${isRequest ? 'may be left out' : 'is always there'}`;
    yield* fieldsOf(field, `${own}.${name}`, context, seen);
  }
  for (const item of [schema.items, ...(schema.prefixItems ?? [])])
    if (item) yield* fieldsOf(item, `${path}[]`, context, seen);
  if (typeof schema.additionalProperties === 'object')
    yield* fieldsOf(schema.additionalProperties, `${path}.*`, context, seen);
}

const wordsOf = (schema) => schema.enum ?? (schema.const === undefined ? [] : [schema.const]);

export function* routesOf(document) {
  const fields = (root, path, isRequest) => fieldsOf(root, path, { document, root, isRequest });
  for (const [path, methods] of Object.entries(document.paths))
    for (const [method, { parameters = [], requestBody, responses }] of Object.entries(methods)) {
      const route = `${method.toUpperCase()} ${path.replace(/\{\w+\}/g, '{}')}`;
      yield route;
      for (const { name, in: place, required, schema = {} } of parameters) {
        if (place === 'path') continue;
        yield `${route} ${place} ${name}`;
        if (!required) yield `${route} ${place} ${name} may be left out`;
        yield* fields(schema, `${route} ${place} ${name}`, true);
      }
      const request = requestBody?.content['application/json']?.schema;
      if (request) yield* fields(request, `${route} takes `, true);
      for (const [status, { content }] of Object.entries(responses)) {
        yield `${route} gives ${status}`;
        const response = content?.['application/json']?.schema;
        if (response) yield* fields(response, `${route} gives `, false);
      }
    }
}

/** `document` is the OpenAPI document that the installation in `folder` serves. */
export const surfaceOf = (folder, document) => [...new Set([...ask(folder), ...routesOf(document)])].sort();

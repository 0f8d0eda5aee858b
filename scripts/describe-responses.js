// Turns what each controller method returns into JSON Schema for the OpenAPI document, so that a response's type is
// written once. It reads the built declarations.
import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';

const api = join(import.meta.dirname, '../dist/apps/api/src');
const files = readdirSync(api, { recursive: true })
  .filter((file) => file.endsWith('.controller.d.ts'))
  .sort()
  .map((file) => join(api, file));
const program = ts.createProgram(files, {
  strict: true,
  module: ts.ModuleKind.NodeNext,
  lib: ['lib.es2023.d.ts'],
  types: [],
  skipLibCheck: true,
});
const checker = program.getTypeChecker();
const { TypeFlags: Flags } = ts;

const schemas = {};
const names = new Map();

/** The name of one of our own interfaces or aliases, unless it is generic. */
function nameOf(type) {
  const symbol = type.aliasSymbol ?? (type.isClassOrInterface() ? type.symbol : undefined);
  const own = symbol?.declarations?.every((node) => !node.getSourceFile().fileName.includes('node_modules'));
  return own && !type.aliasTypeArguments ? symbol.name : undefined;
}

function schemaOf(type) {
  const name = nameOf(type);
  if (!name) return describe(type);
  if (!names.has(type)) {
    let unique = name;
    for (let n = 2; unique in schemas; n++) unique = `${name}${n}`;
    names.set(type, unique);
    schemas[unique] = {};
    schemas[unique] = describe(type);
  }
  return { $ref: `#/components/schemas/${names.get(type)}` };
}

function unionOf(members) {
  const present = members.filter(({ flags }) => !(flags & Flags.VoidLike));
  const both = present.filter(({ flags }) => flags & Flags.BooleanLiteral).length === 2;
  const words = present.filter((member) => member.isStringLiteral());
  const options = [
    ...(both ? [{ type: 'boolean' }] : []),
    ...(words.length > 0 ? [{ type: 'string', enum: words.map(({ value }) => value).sort() }] : []),
    ...present
      .filter((member) => !words.includes(member) && !(both && member.flags & Flags.BooleanLiteral))
      .map(schemaOf),
  ];
  return options.length === 1 ? options[0] : { anyOf: options };
}

function describe(type) {
  if (type.flags & (Flags.Any | Flags.Unknown)) return {};
  if (type.isUnion()) return unionOf(type.types);
  if (type.flags & Flags.Null) return { type: 'null' };
  if (type.isLiteral()) return { type: typeof type.value, enum: [type.value] };
  if (type.flags & Flags.BooleanLiteral)
    return { type: 'boolean', enum: [checker.typeToString(type) === 'true'] };
  if (type.flags & Flags.StringLike) return { type: 'string' };
  if (type.flags & Flags.NumberLike) return { type: 'number' };
  if (type.flags & Flags.NonPrimitive) return { type: 'object', additionalProperties: true };
  if (checker.isArrayType(type) || checker.isTupleType(type))
    return { type: 'array', items: schemaOf(type.getNumberIndexType()) };

  const fields = type
    .getProperties()
    .filter((field) => !(checker.getTypeOfSymbol(field).flags & Flags.Undefined));
  const properties = fields.map((field) => {
    const description = ts.displayPartsToString(field.getDocumentationComment(checker));
    return [field.name, { ...schemaOf(checker.getTypeOfSymbol(field)), ...(description && { description }) }];
  });
  const required = fields.filter(({ flags }) => !(flags & ts.SymbolFlags.Optional)).map(({ name }) => name);
  const others = type.getStringIndexType() ?? type.getNumberIndexType();
  return {
    type: 'object',
    ...(fields.length > 0 && { properties: Object.fromEntries(properties), required }),
    ...(others && { additionalProperties: schemaOf(others) }),
  };
}

const operations = {};
for (const file of files)
  for (const controller of program.getSourceFile(file).statements.filter(ts.isClassDeclaration))
    for (const method of controller.members.filter(ts.isMethodDeclaration)) {
      const returned = checker.getAwaitedType(checker.getSignatureFromDeclaration(method).getReturnType());
      if (!(returned.flags & (Flags.Void | Flags.String)))
        operations[`${controller.name.text}_${method.name.text}`] = schemaOf(returned);
    }
writeFileSync(join(api, 'http/responses.json'), JSON.stringify({ operations, schemas }));

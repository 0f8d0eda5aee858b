import { z } from 'zod';
import { FaultList, InputError, suggestion } from '#errors';
import { checkFormulas } from './check-month.js';
import { checkCommission } from './commission.js';
import { allPartsOf } from './dependence.js';
import {
  checkNames,
  checkParameters,
  columnsOf,
  electionsOf,
  type Report,
  SECOND_LIFE,
  tablesOf,
} from './declarations.js';
import { type TableKeys, withGivenTables } from './given-tables.js';
import { firstJump } from './jumps.js';
import { PRODUCT_LIMITS } from './limits.js';
import { parseFormula } from './parse-formula.js';
import { parseMonth } from './parse-month.js';
import { ProductFile } from './product-file.js';
import type { Flow, ParsedProduct, Product } from './product.js';
import { type ProductDefinition, productSchema } from './schema.js';
import { faultAt, type Formula, partsOf, statementsOf } from './syntax.js';
import type { TableEntries } from './tables.js';
import { FUNCTIONS, NAMES } from './vocabulary.js';

/** All that a product is made from. Plain JSON, so that a run can store it. */
export interface ProductSource {
  /** For messages. */
  readonly file: string;
  readonly text: string;
  /** By name: the entries of each table that is kept in a file, and of any that a run puts in the place of a figure. */
  readonly tables?: Readonly<Record<string, TableEntries>>;
  /** What some of those are looked up by, where the run says so. */
  readonly tableKeys?: Readonly<Record<string, TableKeys>>;
}

interface JsonSchema {
  readonly properties?: Record<string, JsonSchema>;
  readonly additionalProperties?: JsonSchema | boolean;
  readonly items?: JsonSchema;
  readonly anyOf?: readonly JsonSchema[];
}

/** The keys that the schema allows at a path. */
function keysAt(path: readonly PropertyKey[]): string[] {
  let schema = z.toJSONSchema(productSchema, { io: 'input', unrepresentable: 'any' }) as
    JsonSchema | undefined;
  for (const key of path) {
    const { properties, additionalProperties, items } = schema?.anyOf?.[0] ?? schema ?? {};
    schema = properties?.[String(key)] ?? items ?? (additionalProperties as JsonSchema | undefined);
  }
  return Object.keys(schema?.properties ?? {});
}

function definitionOf(file: ProductFile, faults: FaultList): ProductDefinition {
  const parsed = productSchema.safeParse(file.data, { reportInput: true });
  for (const issue of parsed.error?.issues.slice(0, 100) ?? []) {
    const { path } = issue;
    if (issue.code === 'unrecognized_keys') {
      const known = keysAt(path);
      for (const key of issue.keys.slice(0, 100)) {
        faults.add(
          faultAt(file.placeOf([...path, key]), `"${key}" is not a key here${suggestion(key, known)}`),
        );
      }
    } else {
      const missing = issue.code === 'invalid_type' && issue.input === undefined;
      const cause = missing ? 'this is required' : issue.message.replace(/^Invalid (input|option): /, '');
      faults.add(faultAt(file.placeOf(path), `${path.join('.') || 'a product is a map of keys'}: ${cause}`));
    }
  }
  faults.throwIfAny();
  return parsed.data as ProductDefinition;
}

/** Gives every fault the file's name. */
function inFile<Result>(file: string, read: () => Result): Result {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const faults = error.faults.map((fault) => ({ file, ...fault }));
    throw new InputError(faults, error.omitted);
  }
}

/** The files that a product's tables name, by the table's name. */
export function tableFilesOf({ file, text }: ProductSource): Record<string, string> {
  const { tables } = inFile(file, () => definitionOf(new ProductFile(text), new FaultList()));
  return Object.fromEntries(
    Object.entries(tables).flatMap(([name, table]) => (table.file ? [[name, table.file]] : [])),
  );
}

export const tableNamesOf = ({ file, text }: ProductSource): string[] =>
  Object.keys(inFile(file, () => definitionOf(new ProductFile(text), new FaultList())).tables);

function flowsOf({ month }: ParsedProduct, { flows: marks }: ProductDefinition, report: Report): Flow[] {
  const flows = new Map<string, Flow>();
  for (const step of statementsOf(month)) {
    if (step.kind === 'flow') flows.set(step.name, { name: step.name, verb: step.verb });
  }
  for (const [name, mark] of Object.entries(marks)) {
    const flow = flows.get(name);
    const verb = mark === 'rider-fee' ? 'charge' : 'spend';
    if (!flow) report(['flows', name], `no step is named ${name}${suggestion(name, [...flows.keys()])}`);
    else if (flow.verb !== verb)
      report(
        ['flows', name],
        `only a ${verb} can be ${mark === 'not-an-expense' ? 'marked' : 'a'} ${mark}, and ${name} is not one`,
      );
    else flows.set(name, { ...flow, mark });
  }
  if (flows.size > PRODUCT_LIMITS.flows)
    report(['month'], `there may be at most ${PRODUCT_LIMITS.flows} named flows`);
  return [...flows.values()];
}

function build(source: ProductSource): Product {
  const faults = new FaultList();
  const file = new ProductFile(source.text);
  const report: Report = (path, cause) => faults.add(faultAt(file.placeOf(path), cause));
  const definition = definitionOf(file, faults);
  checkNames(definition, report);
  checkParameters(definition, report);
  const columns = columnsOf(definition, report);
  const tables = tablesOf(definition, source.tables ?? {}, report);
  faults.throwIfAny();

  const optional = (key: 'surrenderValue' | 'surrenderExpense' | 'surrenderable'): Formula | undefined =>
    definition[key] === undefined ? undefined : parseFormula(file.excerpt([key]));
  const [state, checks] = (['state', 'checks'] as const).map(
    (key) =>
      new Map(Object.keys(definition[key]).map((name) => [name, parseFormula(file.excerpt([key, name]))])),
  );
  const [surrenderValue, surrenderable] = [optional('surrenderValue'), optional('surrenderable')];
  const elections = electionsOf(definition, file, tables, report);
  const month = parseMonth(file.excerpt(['month']));
  const product = withGivenTables(
    {
      name: definition.product,
      about: definition.about,
      file: source.file,
      text: source.text,
      columns: new Map(columns.map((column) => [column.name, column])),
      parameters: new Map(Object.entries(definition.parameters)),
      tables,
      state,
      checks,
      surrenderValue,
      surrenderExpense: optional('surrenderExpense'),
      surrenderable,
      elections,
      month,
      tests: definition.tests.map((test, i) => ({ ...test, place: file.placeOf(['tests', i]) })),
    },
    source,
  );
  const parts = allPartsOf(product);
  const names = parts.flatMap((part) => ('name' in part ? [part.name] : []));
  const surrenders = names.filter((name) => name === 'surrender_value').length;
  if (
    parts.length + surrenders * (surrenderValue ? partsOf(surrenderValue).length : 0) >
    PRODUCT_LIMITS.totalLength
  ) {
    report(
      ['month'],
      `the formulas have more than ${PRODUCT_LIMITS.totalLength} names, numbers and signs in all`,
    );
    faults.throwIfAny();
  }

  const read = new Set(names);
  const secondLife = read.has('second_mortality') ? SECOND_LIFE : [];
  const allColumns = new Map([...product.columns.values(), ...secondLife].map((each) => [each.name, each]));
  checkFormulas({ ...product, columns: allColumns }, faults);
  const flows = flowsOf(product, definition, report);
  checkCommission(product, flows, faults);
  faults.throwIfAny();

  const levels = parts.flatMap((part) =>
    part.kind === 'call' && part.name === 'level' && part.args[0].kind === 'word' ? [part.args[0].word] : [],
  );
  const ownFunds = statementsOf(month).flatMap((step) => (step.kind === 'rebalance' ? step.funds : []));
  return {
    ...product,
    columns: allColumns,
    flows,
    builtIns: new Set(names.filter((name) => NAMES.has(name) || FUNCTIONS.has(name))),
    assumptions: new Set(
      [...read].flatMap((name) => (NAMES.get(name) ?? FUNCTIONS.get(name))?.assumption ?? []),
    ),
    levels: [...new Set([...levels, ...ownFunds])],
    ownFunds: [...new Set(ownFunds)],
    unread: [
      ...columns.map(({ name }) => name),
      ...product.parameters.keys(),
      ...product.tables.keys(),
      ...elections.keys(),
    ].filter((name) => !read.has(name)),
    jump: definition.continuous ? undefined : firstJump(product),
  };
}

/** Parses and checks a product. Throws an InputError that gives the line, column and cause of each mistake. */
export const readProduct = (source: ProductSource): Product => inFile(source.file, () => build(source));

// The parts of a product's file that declare names: its columns, tables and elections.
import { InputError, suggestion } from '#errors';
import { PRODUCT_LIMITS } from './limits.js';
import { parseFormula } from './parse-formula.js';
import type { Path, ProductFile } from './product-file.js';
import type { Election, ProductColumn } from './product.js';
import type { ProductDefinition } from './schema.js';
import type { Formula } from './syntax.js';
import { boundsFault, entriesOf, type Table, type TableEntries, tableOf } from './tables.js';
import { COMMON_COLUMNS, FUNCTIONS, KEYWORDS, NAMES } from './vocabulary.js';

export type Report = (path: Path, cause: string) => void;

const NAME = /^[a-z][a-z0-9_]{0,63}$/i;

/** The columns that `second_mortality` reads. */
export const SECOND_LIFE: readonly ProductColumn[] = [
  {
    name: 'second_sex',
    about: "The second life's sex",
    type: 'word',
    words: ['none', 'M', 'F'],
    default: 'none',
  },
  { name: 'second_age', about: "The second life's exact age", type: 'number', default: 0, min: 0, max: 130 },
];

export function checkParameters({ parameters }: ProductDefinition, report: Report): void {
  for (const [name, parameter] of Object.entries(parameters)) {
    const fault = boundsFault([parameter.value], parameter);
    if (fault) report(['parameters', name], fault);
  }
}

export function checkNames(definition: ProductDefinition, report: Report): void {
  const declared = new Map<string, string>();
  const headers = new Map<string, string>();
  for (const key of ['columns', 'parameters', 'tables', 'elections', 'state'] as const) {
    for (const name of Object.keys(definition[key])) {
      const fault = (cause: string): void => report([key, name], cause);
      const earlier = declared.get(name);
      // A state may take the name of the number from which it opens.
      const opensFromIt =
        key === 'state' &&
        (earlier === 'parameters' ||
          (earlier === 'columns' && !definition.columns[name].oneOf && !definition.columns[name].list));
      if (!NAME.test(name))
        fault(`"${name}" cannot be a name; use a letter, then up to 63 letters, digits and _`);
      else if (key === 'columns' && COMMON_COLUMNS.includes(name))
        fault(`every product has ${name}; leave it out`);
      else if (KEYWORDS.has(name) || NAMES.has(name) || FUNCTIONS.has(name))
        fault(`${name} is built in; choose another name`);
      else if (SECOND_LIFE.some((column) => column.name === name))
        fault(`${name} comes with second_mortality; leave it out`);
      else if (earlier && !opensFromIt) fault(`${name} is already in ${earlier}; choose another name`);
      declared.set(name, earlier ?? key);
      if (key !== 'columns') continue;
      const header = name.toLowerCase().replaceAll('_', '');
      const twin = headers.get(header);
      if (twin) fault(`a file's headers could not tell ${name} from ${twin}; choose another name`);
      headers.set(header, name);
    }
  }
}

export function columnsOf({ columns }: ProductDefinition, report: Report): ProductColumn[] {
  return Object.entries(columns).map(
    ([name, { about, oneOf, list, min, max, risk, share, default: usual }]): ProductColumn => {
      const fault = (key: string, cause: string): void => report(['columns', name, key], cause);
      if ((oneOf ?? list) && (min ?? max ?? risk) !== undefined)
        fault(risk ? 'risk' : 'min', 'only a column of numbers has a min, a max or a risk');
      if (list) {
        if (oneOf ?? usual !== undefined)
          fault('list', 'a list of months has no oneOf, and is empty by default');
        return { name, about, type: 'months' };
      }
      if (oneOf) {
        const word = usual === undefined ? undefined : String(usual);
        if (new Set(oneOf).size < oneOf.length) fault('oneOf', 'a word is listed twice');
        if (word !== undefined && !oneOf.includes(word))
          fault('default', `"${word}" is not in oneOf${suggestion(word, oneOf)}`);
        return { name, about, type: 'word', words: oneOf, default: word };
      }
      if (usual === undefined || typeof usual === 'number') {
        if (usual !== undefined && (usual < (min ?? usual) || usual > (max ?? usual))) {
          fault('default', `${usual} is outside the column's own min and max`);
        }
        return { name, about, type: 'number', default: usual, min, max, ...(risk && { risk, share }) };
      }
      fault('default', `"${usual}" is not a number; for a column of words, list them in oneOf`);
      return { name, about, type: 'number' };
    },
  );
}

/** Rates by policy year become a table, under a name that no formula can write. */
export function electionsOf(
  { elections }: ProductDefinition,
  file: ProductFile,
  tables: Map<string, Table>,
  report: Report,
): Map<string, Election> {
  return new Map(
    Object.entries(elections).map(([name, { about, rate, already, risk }]) => {
      const path = ['elections', name];
      const formulaAt = (key: string): Formula => parseFormula(file.excerpt([...path, key]));
      function byYear(rates: Record<string, number>): Formula {
        const place = file.placeOf([...path, 'rate']);
        const years = Object.keys(rates);
        if (years.length === 0 || years.some((year) => !/^[1-9]\d{0,2}$/.test(year))) {
          report([...path, 'rate'], 'the keys of these rates are policy years, from 1');
          return { kind: 'number', value: 0, place };
        }
        tables.set(`${name} rate`, tableOf(entriesOf(rates), false, Infinity));
        return {
          kind: 'call',
          name: `${name} rate`,
          args: [{ kind: 'name', name: 'policy_year', place }],
          place,
        };
      }
      const own = {
        rate: typeof rate === 'object' ? byYear(rate) : formulaAt('rate'),
        already: already === undefined ? undefined : formulaAt('already'),
      };
      return [name, { about, risk, ...own }];
    }),
  );
}

/** `files` holds the entries of each table that is kept in a file, or that a run replaces, by the table's name. */
export function tablesOf(
  { tables }: ProductDefinition,
  files: Readonly<Record<string, TableEntries>>,
  report: Report,
): Map<string, Table> {
  const made = new Map<string, Table>();
  let room: number = PRODUCT_LIMITS.tableValues;
  for (const [name, { about: _about, values, file, interpolate, ...rest }] of Object.entries(tables)) {
    try {
      if (file !== undefined && values) throw new InputError('it has both a file and values; keep one');
      if (file !== undefined && !Object.hasOwn(files, name))
        throw new InputError(`its file ${file} was not given`);
      const table = tableOf(
        Object.hasOwn(files, name) ? files[name] : entriesOf(values ?? {}),
        interpolate,
        room,
      );
      room -= table.values.length;
      const fault = boundsFault(table.values, rest);
      if (fault) throw new InputError(fault);
      made.set(name, { ...table, ...rest });
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      report(['tables', name], `the table ${name}: ${error.message}`);
    }
  }
  return made;
}

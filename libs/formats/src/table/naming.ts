import { suggestion } from '#errors';
import type { ReadingOptions } from '../options.js';
import { quoted } from '../warnings.js';
import { textOf, type Row } from './grid.js';
import { columnsOf, keyOf, type Column, type TableShape } from './header.js';
import { bareUnit, unitOf } from './units.js';

const renamed = (column: Column, name: string): Column => ({ ...column, name, key: keyOf(name) });

export const isHeaded = ({ header, key }: Column, written: string): boolean =>
  key !== '' && [key, keyOf(header)].includes(keyOf(written));

/**
 * A row's columns under our names: those that the user maps, and then synonyms. One column may be mapped to several
 * names. A column whose own name is mapped to another column is left out.
 */
export function namedColumns(row: Row, shape: TableShape, { columns = {} }: ReadingOptions): Column[] {
  const mapping = Object.entries(columns);
  const taken = new Set(mapping.map(([name]) => keyOf(name)));
  const mapped = columnsOf(row).flatMap((column): Column[] => {
    const names = mapping.filter(([, header]) => isHeaded(column, header));
    if (names.length > 0) return names.map(([name]) => ({ ...renamed(column, name), stated: true }));
    return taken.has(column.key) ? [] : [column];
  });
  const present = new Set(mapped.map(({ key }) => key));
  return mapped.map((column) => {
    const name = column.stated || column.key === '' ? undefined : shape.synonym?.(column, present);
    return name === undefined || present.has(keyOf(name)) ? column : renamed(column, name);
  });
}

/** Finds our name among `synonyms`, which lists the keys for each name with spaces between them. */
export function synonymsOf(
  synonyms: Readonly<Record<string, string>>,
): (column: Column) => string | undefined {
  const names = new Map(
    Object.entries(synonyms).flatMap(([name, keys]) => keys.split(' ').map((key) => [key, name] as const)),
  );
  return ({ key }) => names.get(key);
}

/** Why the mapping or the constants do not fit this header. */
export function mappingFaults(
  header: Row,
  shape: TableShape,
  { columns = {}, constants = {} }: ReadingOptions,
): string[] {
  const own = columnsOf(header).filter(({ key }) => key !== '');
  const headers = own.map((column) => column.header);
  const unknown = (option: string, names: object): string[] =>
    Object.keys(names)
      .filter((name) => !shape.fields.some((field) => keyOf(field) === keyOf(name)) && !shape.accepts?.(name))
      .map((name) => `${option} names ${quoted(name)}, which is not read${suggestion(name, shape.fields)}`);
  return [
    ...unknown('columns', columns),
    ...unknown('constants', constants),
    ...Object.entries(columns)
      .filter(([, written]) => !own.some((column) => isHeaded(column, written)))
      .map(
        ([name, written]) =>
          `columns maps ${quoted(name)} to ${quoted(written)}, which is not a header${suggestion(written, headers)}`,
      ),
  ];
}

const timeUnitOf = (key: string): 'months' | 'years' | undefined =>
  /month/.test(key) ? 'months' : /year/.test(key) ? 'years' : undefined;

/** Of our columns, those whose names do not say that they are in years. */
const IN_YEARS = /^(?:(?:issue)?age|term|tenor|expiry)$/;

const ownTimeUnit = ({ key }: Column): 'months' | 'years' | undefined =>
  timeUnitOf(key) ?? (IN_YEARS.test(key) ? 'years' : undefined);

export const isInTimeUnit = (column: Column, unit: string): boolean =>
  (/^m(?:o|th|$)/i.test(unit) ? 'months' : /^y/i.test(unit) ? 'years' : '') === ownTimeUnit(column);

/** Why a header cannot be given the name that the user maps it to, if it says that it is in another unit of time. */
export function timeUnitFault(column: Column, { fields }: TableShape): string | undefined {
  const [own, said] = [ownTimeUnit(column), column.says?.time];
  const isOurs = fields.some((field) => keyOf(field) === column.key);
  if (!column.stated || !isOurs || !own || !said || own === said) return undefined;
  return `the header says ${said}, but ${column.name} is in ${own}; map it to a column that is in ${said}, or convert it`;
}

/** The column with the unit that a row of units gives it, or the reason why it cannot have that unit. */
export function withUnit(column: Column, units: Row, shape: TableShape): Column | string {
  const text = bareUnit(textOf(units.cells[column.index]));
  const unit = unitOf(text);
  if (text === '' || unit === 'plain') return column;
  if (unit === 'percent') return { ...column, percent: true };
  const own = timeUnitOf(column.key);
  if (own && own === unit) return column;
  if (!own && shape.unitsInHeader?.test(text)) return { ...column, key: column.key + keyOf(text) };
  if (!own && unit === 'years') return column;
  return `the unit ${quoted(text)} is not that of this column; convert the figures, and change the unit`;
}

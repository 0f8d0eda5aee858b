import { keyOf, type Column } from '../table/header.js';
import type { Table } from '../table/table.js';
import { ALTERNATIVE_COLUMNS, type AlternativeColumn } from './columns.js';

/** The columns that each alternative stands in for. */
const REPLACES: Readonly<Record<AlternativeColumn, readonly string[]>> = {
  issue_age: ['age', 'birth_date'],
  term_years: ['term_months', 'maturity_date'],
  policy_term_years: ['term_months', 'maturity_date', 'term_years'],
  account_fund: [],
  guarantee_type: ['living_type', 'living_base', 'death_base'],
  guarantee_base: ['living_type', 'living_base', 'death_base'],
};

/** The alternatives that are read. Beside a column that it would stand in for, one is only a label. */
export function alternativesOf(table: Table): Partial<Record<AlternativeColumn, Column>> {
  const find = (name: string): Column | undefined => table.columns.find(({ key }) => key === keyOf(name));
  const found: Partial<Record<AlternativeColumn, Column>> = {};
  for (const name of ALTERNATIVE_COLUMNS) {
    const [column, rival] = [find(name), REPLACES[name].map(find).find(Boolean)];
    if (column && !rival) found[name] = column;
    else if (column?.stated)
      table.headerFault(
        `${name} cannot be used beside "${rival?.header}"; map that to label_<name> to set it aside`,
        column,
      );
  }
  // One of the pair alone is a label, unless the user has asked for it.
  const half =
    !found.guarantee_type !== !found.guarantee_base && (found.guarantee_type ?? found.guarantee_base);
  if (half && half.stated)
    table.headerFault('guarantee_type and guarantee_base must be given together', half);
  if (half) found.guarantee_type = found.guarantee_base = undefined;

  const sinceIssue = found.issue_age ?? found.policy_term_years;
  if (sinceIssue && !find('duration_months') && !find('issue_date'))
    table.headerFault('this counts from issue, so it needs duration_months or issue_date', sinceIssue);
  for (const [name, column] of Object.entries(found)) if (column) table.readAs.set(column, name);
  return found;
}

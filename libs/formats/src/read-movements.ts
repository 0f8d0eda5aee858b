import { EXIT_TYPES, MONEY_TYPES, MOVEMENT_TYPES, type Movement, type MovementsFile } from '#policy';
import { choices, Fields } from './fields.js';
import type { ReadingOptions } from './options.js';
import type { Reading } from './reading.js';
import type { Source } from './source.js';
import { CellReader } from './table/cells.js';
import { isoDate } from './table/dates.js';
import type { TableShape } from './table/header.js';
import { openTable } from './table/open.js';

const ID_KEYS = ['policyid', 'recordid', 'policynumber', 'policyno', 'policy'];
const TYPE_KEYS = ['type', 'movement', 'movementtype', 'transactiontype'];
const MOST_ROWS = 2_000_000;

const TYPES = choices<Movement['type']>(MOVEMENT_TYPES, {
  topup: 'premium',
  singlepremium: 'premium',
  partialwithdrawal: 'withdrawal',
  partialsurrender: 'withdrawal',
  lapse: 'surrender',
  transferout: 'surrender',
  retirement: 'surrender',
  expiry: 'maturity',
});

export const MOVEMENTS: TableShape = {
  expected: 'policy_id and type',
  fields: ['policy_id', 'type', 'date', 'amount', 'count', 'fund', 'to_fund'],
  isHeader: (columns) => [ID_KEYS, TYPE_KEYS].every((keys) => columns.some(({ key }) => keys.includes(key))),
};

const isOneOf = (types: readonly string[], type: string): boolean => types.includes(type);

export async function readMovements(
  source: Source,
  options?: ReadingOptions,
): Promise<Reading<MovementsFile>> {
  const table = await openTable(source, MOVEMENTS, options);
  const [id, type] = [table.column(...ID_KEYS), table.column(...TYPE_KEYS)];
  const [date, amount, count] = [
    table.column('date', 'effectivedate'),
    table.column('amount'),
    table.column('count'),
  ];
  const [fund, toFund] = [table.column('fund', 'fromfund'), table.column('tofund')];
  for (const column of table.dataColumns())
    if (!table.readAs.has(column)) table.skip(column, 'a movement has no such field');
  const cells = new CellReader(table, { numbers: [amount, count], dates: [date] });

  function movementOf(fields: Fields): Movement | undefined {
    const kind = fields.require(type) ? fields.choice(type, TYPES) : undefined;
    if (!fields.require(id) || !kind) return undefined;
    if (/\p{Cc}/u.test([id, fund, toFund].map((column) => fields.text(column)).join('')))
      return fields.fault(undefined, 'an id or a fund holds a control character');
    const day = cells.date(fields.row, date);
    const movement = {
      id: fields.text(id),
      row: fields.row.number,
      type: kind,
      ...(day && { date: isoDate(day) }),
    };
    if (isOneOf(EXIT_TYPES, kind)) {
      const leavers = fields.amount(count);
      return leavers === 0
        ? fields.fault(count, 'an exit needs a count above 0')
        : { ...movement, count: leavers ?? 1 };
    }
    if (!isOneOf(MONEY_TYPES, kind)) return movement;
    if (!fields.filled(amount)) return fields.fault(amount, `a ${kind} needs an amount`);
    if (kind === 'switch' && !(fields.filled(fund) && fields.filled(toFund)))
      return fields.fault(fields.filled(fund) ? toFund : fund, 'a switch needs a fund and a to_fund');
    if (kind !== 'switch' && fields.filled(toFund))
      return fields.fault(toFund, `only a switch has one; give a ${kind}'s fund in "fund"`);
    return {
      ...movement,
      amount: fields.amount(amount),
      ...(fields.filled(fund) && { fund: fields.text(fund) }),
      ...(fields.filled(toFund) && { toFund: fields.text(toFund) }),
    };
  }

  const movements: Movement[] = [];
  // A quarter may have had no movements, so a header alone is a sound file.
  for await (const rows of cells.batches()) {
    for (const row of rows) {
      const movement = movementOf(new Fields(cells, row));
      if (movement) movements.push(movement);
    }
    if (movements.length <= MOST_ROWS) continue;
    table.faults.add({ cause: `a table of this kind may have ${MOST_ROWS} rows at most` });
    break;
  }
  table.faults.throwIfAny();
  movements.sort((a, b) => (a.id === b.id ? a.row - b.row : a.id < b.id ? -1 : 1));
  return { content: { movements }, warnings: table.warnings.list() };
}

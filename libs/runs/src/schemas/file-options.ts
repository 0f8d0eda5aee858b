import { z } from 'zod';
import { fileName, name } from './fields.js';

const MOST_COLUMNS = 500;

const byColumn = <Value extends z.ZodType>(value: Value) =>
  z
    .record(name, value)
    .refine(
      (given) => Object.keys(given).length <= MOST_COLUMNS,
      `must have at most ${MOST_COLUMNS} entries`,
    );

/** What settles how a file is read, where the file does not show it. */
export const fileOptions = {
  dateOrder: z
    .enum(['day-first', 'month-first'])
    .optional()
    .describe('How to read a date such as 01/02/2020'),
  decimalMark: z.enum(['point', 'comma']).optional().describe('How to read a number such as 1,234'),
  encoding: name.optional().describe('Of a text file, such as windows-1250'),
  sheet: name.optional().describe('Which sheet of a workbook'),
  columns: byColumn(name).optional().describe("Highwater's name for a column, and the file's header for it"),
  constants: byColumn(z.union([name, z.number()]))
    .optional()
    .describe('A column that the file lacks, and its value in every row'),
};

/** The keys of an object that names a file. */
export const fileFields = { file: fileName, ...fileOptions };

import { z } from 'zod';
import { fileName, name } from './fields.js';

const MOST_COLUMNS = 500;

const byColumn = <Entry extends z.ZodType>(entry: Entry) =>
  z
    .record(name, entry)
    .refine(
      (given) => Object.keys(given).length <= MOST_COLUMNS,
      `must have at most ${MOST_COLUMNS} entries`,
    );

const value = z.union([name, z.number()]);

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
  constants: byColumn(value).optional().describe('A column that the file lacks, and its value in every row'),
  member: name.optional().describe('Which file of a zip archive'),
  codes: byColumn(z.record(name, value))
    .optional()
    .describe("By column: each of the file's codes, and what it stands for"),
  select: byColumn(z.union([value, z.array(value).min(1).max(1000)]))
    .optional()
    .describe('By column: the values that a row must have to be read'),
};

/** The keys of an object that names a file. */
export const fileFields = { file: fileName, ...fileOptions };

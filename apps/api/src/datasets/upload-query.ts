import { z } from 'zod';
import { DATASET_KINDS, fileOptions, productsSpec } from '#runs';
import { jsonText, plainText } from '../http/parameters.js';

const headers = z.array(plainText).min(1);

export const uploadQuery = z.strictObject({
  kind: z.enum(DATASET_KINDS),
  name: plainText.optional().describe('The file’s name, for messages and the audit trail'),
  valuationDate: z.iso.date().optional().describe('Checks a portfolio’s dates at once'),
  ...fileOptions,
  columns: jsonText(fileOptions.columns, '{"policy_id":"Contract"}'),
  constants: jsonText(fileOptions.constants, '{"base_fee":0.01}'),
  codes: jsonText(fileOptions.codes, '{"sex":{"0":"M","1":"F"}}'),
  select: jsonText(fileOptions.select, '{"Year":2020}'),
  drop: jsonText(headers.describe('A book’s columns to empty before it is stored'), '["Name"]'),
  pseudonymise: jsonText(headers.describe('Those to replace with pseudonyms'), '["policy_id"]'),
  products: jsonText(productsSpec, '[{"file":"DATASET","where":{"plan":"E1"}},{"name":"standard"}]'),
});

export type UploadQuery = z.infer<typeof uploadQuery>;

// Checks and runs a product that is being written. Its author chooses the cost, so this runs on a thread.
import { parseDocument } from 'yaml';
import { z } from 'zod';
import { InputError, NumericalError, type Fault } from '#errors';
import { PRODUCT_LIMITS, productOf, productSchema, shockGapsOf, tableFilesOf, type Product } from '#product';
import { explainCase, testProduct, type TestOutcome } from '#projection';
import { Findings, resolveProducts, type InputReference } from '#runs';
import type { ResolverHost } from '../runs/resolve-spec.js';

const trial = productSchema.shape.tests.unwrap().element.omit({ about: true, expect: true, within: true });

export const draftSchema = z.strictObject({
  text: z.string().max(PRODUCT_LIMITS.characters),
  tables: z
    .record(z.string(), z.hash('sha256'))
    .default({})
    .describe('The dataset of each table that the product keeps in a file'),
  show: z
    .union([z.int().min(0), trial])
    .default(0)
    .describe('Whose months to give: one of its tests, from 0, or a case written like one'),
});

export type Draft = z.infer<typeof draftSchema>;
type Case = z.infer<typeof trial>;

export interface DraftMonths {
  readonly case: Case;
  /** Why the case could not be projected. */
  readonly failure: string | null;
  /** Values are for one policy at the month's end. Flows are for the number in force, and not discounted. */
  readonly months: {
    month: number;
    inForce: number;
    accountValue: number;
    values: Record<string, number>;
    flows: Record<string, number>;
  }[];
  readonly presentValues: Record<string, number>;
}

export interface DraftCheck {
  readonly faults: readonly Fault[];
  readonly omittedFaults: number;
  /** The file that each of its tables names. */
  readonly tableFiles: Record<string, string>;
  /** Null if it has faults. */
  readonly product: {
    readonly name: string;
    readonly columns: string[];
    readonly warnings: string[];
    readonly tests: TestOutcome[];
    readonly shown: DraftMonths;
  } | null;
}

const FILE = 'product';
/** For a product with no test. */
const FIRST_CASE = { policy: { term_months: 24, account_value: 10_000 } };

/** Null if the text does not give one. */
export function productNameOf(text: string): string | null {
  const name: unknown = parseDocument(text).get('product');
  return typeof name === 'string' ? name : null;
}

function monthsOf(product: Product, show: Draft['show']): DraftMonths {
  const chosen = trial.strip().parse(typeof show === 'number' ? (product.tests.at(show) ?? FIRST_CASE) : show);
  try {
    const { months, flows, totals } = explainCase(product, chosen);
    return {
      case: chosen,
      failure: null,
      months: months.map(({ month, inForce, accountValue, values, flows }) => ({
        month,
        inForce,
        accountValue,
        values,
        flows,
      })),
      presentValues: { ...totals, ...flows },
    };
  } catch (error) {
    if (!(error instanceof InputError || error instanceof NumericalError)) throw error;
    return { case: chosen, failure: error.message, months: [], presentValues: {} };
  }
}

export async function checkDraft(
  { text, tables, show }: Draft,
  host: Pick<ResolverHost, 'reading'>,
): Promise<DraftCheck> {
  let tableFiles: Record<string, string> = {};
  try {
    tableFiles = tableFilesOf({ file: FILE, text });
    const content = { text, tableFiles };
    const own = { id: FILE, datasetId: FILE, fileName: FILE, content, warnings: [], chunkCount: 0 };
    const reading = (reference: InputReference) =>
      reference.kind === 'product' ? Promise.resolve(own) : host.reading(reference);
    const named = Object.fromEntries(Object.entries(tables).filter(([name]) => Object.hasOwn(tableFiles, name)));
    const { products } = await resolveProducts([{ file: FILE, tables: named }], { reading }, new Findings());
    const product = productOf(products[0].source);
    const { name, columns, unread } = product;
    return {
      faults: [],
      omittedFaults: 0,
      tableFiles,
      product: {
        name,
        columns: [...columns.keys()],
        warnings: [...shockGapsOf(product), ...(unread.length > 0 ? [`No formula reads ${unread.join(', ')}.`] : [])],
        tests: testProduct(product),
        shown: monthsOf(product, show),
      },
    };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { faults: error.faults, omittedFaults: error.omitted, tableFiles, product: null };
  }
}

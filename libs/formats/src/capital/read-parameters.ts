import { z } from 'zod';
import { parameterValueSchema, REGIME_NAMES, regimeNamed, withOverrides, type ParameterFile } from '#capital';
import { InputError } from '#errors';
import { parseDocument } from '../document.js';
import { openText } from '../encoding.js';
import type { ReadingOptions } from '../options.js';
import type { Reading } from '../reading.js';
import type { Source } from '../source.js';

const MOST_CHARACTERS = 1_000_000;

const fileSchema = z.strictObject({
  regime: z.enum(REGIME_NAMES),
  sources: z.record(z.string(), z.string().max(500)).nullish(),
  parameters: z
    .record(
      z.string(),
      z.union([parameterValueSchema, z.null()], {
        error: 'must be a number, a list of rows, or numbers by pair',
      }),
    )
    .nullable(),
});

/** A regime's figures, as `highwater regimes NAME --template` lays them out. A place that is left empty gives nothing. */
export async function readParameters(
  source: Source,
  options: ReadingOptions = {},
): Promise<Reading<ParameterFile>> {
  const file = source.name;
  if (source.trace) source.trace.layout = "a regime's parameters, in YAML";
  const opened = await openText(source, options.encoding);
  let text = '';
  for await (const piece of opened.open())
    if ((text += piece).length > MOST_CHARACTERS)
      throw new InputError({ file, cause: 'this is too long for a file of parameters' });
  const lines = text.split(/\r\n?|\n/);
  const placeOf = (path: string) => {
    const key = path.replace(/^(parameters|sources)\./, '');
    const row = 1 + lines.findLastIndex((line) => line.replace(/["'\s]/g, '').startsWith(`${key}:`));
    return { file, path: path || undefined, row: row || undefined };
  };
  const { data, error } = fileSchema.safeParse(parseDocument(file, Buffer.from(text)), {
    error: ({ input, path }) =>
      input === undefined ? (path?.length ? 'is required' : 'the file is empty') : undefined,
  });
  if (!data)
    throw new InputError(
      error.issues.map(({ path, message }) => ({ ...placeOf(path.join('.')), cause: message })),
    );

  const parameters = Object.fromEntries(
    Object.entries(data.parameters ?? {}).flatMap(([key, value]) =>
      value === null ? [] : [[key, value] as const],
    ),
  );
  try {
    withOverrides(regimeNamed(data.regime), parameters);
  } catch (refusal) {
    if (!(refusal instanceof InputError)) throw refusal;
    throw new InputError(refusal.faults.map((fault) => ({ ...fault, ...placeOf(fault.path ?? '') })));
  }
  const sources = data.sources ?? {};
  const idle = Object.keys(sources).filter((key) => !Object.hasOwn(parameters, key));
  return {
    content: { regime: data.regime, parameters, sources },
    warnings: [
      ...opened.warnings,
      ...idle.map((key) => `${file}: sources names "${key}", which has no figure.`),
    ],
  };
}

import type { WithUnusable } from '#errors';
import { curveFrom, fitCurve, type CurveDefinition, type CurveFile, type QuotedCurve } from '#market';
import type { Findings } from '../common/findings.js';
import type { InputCatalogue, Reading } from '../common/inputs.js';
import { pickByName } from '../common/names.js';
import type { CurveSpec } from '../schemas/curve-spec.js';
import { readingAt, type Path } from '../schemas/references.js';

/** No discount factor is asked for beyond the longest term, and the annuity that may follow it. */
const HORIZON_YEARS = 150;

/** A weekend and its holidays. */
const MOST_DAYS_OLD = 7;

/** A file may say how often its par rates pay, or hold the parameters that its rates were made from. */
type FileCurve = QuotedCurve & {
  readonly paymentsPerYear?: 1 | 2 | 4 | 12;
  readonly typeByTitle?: true;
  readonly definition?: CurveDefinition;
};

/** In a `daily` file each curve is named by its date, and the latest is first. */
type Curves = Reading<
  Omit<CurveFile, 'curves'> & WithUnusable & { readonly curves: readonly FileCurve[]; readonly daily?: true }
>;

type Choice = Extract<CurveSpec, { file: string }>;

/** Fits the curve that the specification means. Nothing comes back after a fault. */
export async function resolveCurve(
  spec: CurveSpec,
  path: Path,
  valuationDate: string,
  catalogue: InputCatalogue,
  findings: Findings,
): Promise<CurveDefinition | undefined> {
  const options = typeof spec === 'string' ? { file: spec } : spec;
  const file = await readingAt<CurveFile>(catalogue, 'curve', path, spec);
  const place = file ? { file: file.fileName } : { path: path.join('.') };
  const checked = (fit: () => CurveDefinition): CurveDefinition | undefined =>
    findings.check(() => {
      const definition = fit();
      const curve = curveFrom(definition);
      for (let years = 1; years <= HORIZON_YEARS; years++) curve.logDiscount(years);
      return definition;
    }, place);
  if ('flatRate' in options || 'smithWilson' in options) return checked(() => options);

  const quoted: Omit<FileCurve, 'name'> | undefined =
    'terms' in options
      ? { terms: options.terms, rates: options.rates }
      : pick(file as Curves, options, path, valuationDate, findings);
  if (!quoted) return undefined;
  // Zero rates that were stripped from swaps are often titled a swap curve, and only zero rates have a compounding.
  const inFile = quoted.typeByTitle && options.compounding ? undefined : quoted.type;
  const { type = inFile ?? 'zero', creditRiskAdjustment, extrapolation } = options;
  const { paymentsPerYear = type === 'zero' ? undefined : quoted.paymentsPerYear } = options;
  if (file && quoted.type && type === 'zero')
    findings.warnings.push(
      `${file.fileName} has ${quoted.type} rates, but they are used as ${type} rates, as specified.`,
    );
  const { definition } = quoted;
  if (
    definition &&
    type === 'zero' &&
    !(paymentsPerYear ?? options.compounding ?? creditRiskAdjustment ?? extrapolation)
  )
    return checked(() => definition);
  const refuse = (key: string, cause: string): void =>
    findings.faults.add({ path: [...path, key].join('.'), cause });
  if (type === 'zero' && paymentsPerYear)
    refuse('paymentsPerYear', 'is only for par and swap rates; set type');
  if (type !== 'zero' && options.compounding)
    refuse('compounding', `is only for zero rates; ${type} rates take paymentsPerYear`);
  if (type !== 'zero' && !paymentsPerYear)
    findings.warnings.push(
      `The ${type} rates of ${path.join('.')} are taken to pay once a year; paymentsPerYear sets it.`,
    );
  const compounding = options.compounding ?? quoted.compounding ?? 'continuous';
  return checked(() =>
    fitCurve({ ...quoted, type, compounding, paymentsPerYear, creditRiskAdjustment }, extrapolation),
  );
}

function pick(
  file: Curves,
  choice: Choice,
  path: Path,
  valuationDate: string,
  findings: Findings,
): FileCurve | undefined {
  const { fileName, content } = file;
  const { faults, warnings } = findings;
  if (content.daily) return pickDay(file, choice, path, valuationDate, findings);
  if (choice.date)
    faults.add({
      path: [...path, 'date'].join('.'),
      cause: `is only for a file of daily curves, which ${fileName} is not`,
    });
  const curve = pickByName(
    content.curves,
    choice.name,
    { fileName, unusable: content.unusable, noun: 'curve', path: [...path, 'name'].join('.') },
    faults,
  );
  if (curve?.compounding && choice.compounding && curve.compounding !== choice.compounding)
    warnings.push(
      `${fileName} has ${curve.compounding} compounding, but is used as ${choice.compounding}, as specified.`,
    );
  if (content.date !== undefined && content.date !== valuationDate)
    warnings.push(
      `The curve in ${fileName} is dated ${content.date}, but the valuation date is ${valuationDate}.`,
    );
  return curve;
}

function pickDay(
  { fileName, content: { curves } }: Curves,
  choice: Choice,
  path: Path,
  valuationDate: string,
  { faults, warnings }: Findings,
): FileCurve | undefined {
  const refuse = (key: string, cause: string): undefined =>
    void faults.add({ path: [...path, key].join('.'), cause });
  const range = `${fileName} has a curve for each day from ${curves[curves.length - 1].name} to ${curves[0].name}`;
  const { date = valuationDate } = choice;
  if (choice.name) return refuse('name', `${range}; choose one with date`);
  if (!date) return refuse('date', `is required, since ${range}`);
  const curve = curves.find(({ name }) => name <= date);
  if (!curve || Date.parse(date) - Date.parse(curve.name) > MOST_DAYS_OLD * 86_400_000)
    return refuse('date', `${range}, but none for ${date} or the ${MOST_DAYS_OLD} days before it`);
  if (curve.name !== date)
    warnings.push(`${fileName} has no curve for ${date}, so that of ${curve.name} is used.`);
  else if (valuationDate && date !== valuationDate)
    warnings.push(`The curve from ${fileName} is dated ${date}, but the valuation date is ${valuationDate}.`);
  return curve;
}

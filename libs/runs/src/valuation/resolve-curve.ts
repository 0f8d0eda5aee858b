import { curveFrom, fitCurve, type CurveDefinition, type CurveFile, type QuotedCurve } from '#market';
import type { InputCatalogue, Reading } from '../inputs.js';
import { pickByName } from '../names.js';
import type { CurveSpec } from '../spec/curve-spec.js';
import type { Findings } from './findings.js';
import { readingAt, type Path } from './references.js';

/** No discount factor is asked for beyond the longest term, and the annuity that may follow it. */
const HORIZON_YEARS = 150;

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

  const quoted: Omit<QuotedCurve, 'name'> | undefined =
    'terms' in options
      ? { terms: options.terms, rates: options.rates }
      : pick(file as Reading<CurveFile>, options, path, valuationDate, findings);
  if (!quoted) return undefined;
  const { type = quoted.type ?? 'zero', paymentsPerYear, creditRiskAdjustment, extrapolation } = options;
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
  { fileName, content }: Reading<CurveFile>,
  choice: Extract<CurveSpec, { file: string }>,
  path: Path,
  valuationDate: string,
  { faults, warnings }: Findings,
): QuotedCurve | undefined {
  const curve = pickByName(
    content.curves,
    choice.name,
    { fileName, noun: 'curve', path: [...path, 'name'].join('.') },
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

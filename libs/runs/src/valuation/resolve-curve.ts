import { suggestion } from '#errors';
import { type CurveFile, zeroCurve, type ZeroRates } from '#market';
import type { Reading } from '../inputs.js';
import { findName } from '../names.js';
import type { Findings } from './findings.js';
import type { ValuationSpec } from './schema.js';

/** Picks the curve that the specification means from its file. Nothing comes back after a fault. */
export function resolveCurve(
  { market, valuationDate }: ValuationSpec,
  { fileName, content }: Reading<CurveFile>,
  findings: Findings,
): ZeroRates | undefined {
  const choice = typeof market.curve === 'object' && 'file' in market.curve ? market.curve : undefined;
  const names = content.curves.map(({ name }) => name);
  const place = choice?.name !== undefined ? findName(names, choice.name) : names.length === 1 ? 0 : -1;
  if (place < 0) {
    const cause =
      choice?.name === undefined
        ? `is required, since ${fileName} has ${names.length} curves: ${names.join(', ')}`
        : `${fileName} has no curve "${choice.name}"${suggestion(choice.name, names)}`;
    findings.faults.add({ path: 'market.curve.name', cause });
    return undefined;
  }

  const { terms, rates, compounding: stated } = content.curves[place];
  const compounding = choice?.compounding ?? stated ?? 'continuous';
  if (stated !== undefined && stated !== compounding) {
    findings.warnings.push(
      `${fileName} has ${stated} compounding, but is used as ${compounding}, as specified.`,
    );
  }
  if (content.date !== undefined && content.date !== valuationDate) {
    findings.warnings.push(
      `The curve in ${fileName} is dated ${content.date}, but the valuation date is ${valuationDate}.`,
    );
  }
  const curve = { terms, rates, compounding };
  findings.check(() => zeroCurve(curve), fileName);
  return curve;
}

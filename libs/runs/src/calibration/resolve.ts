import { HISTORY_MODELS, type Method } from '#calibration';
import { suggestion } from '#errors';
import { MODEL_TYPES } from '#market';
import { Findings } from '../common/findings.js';
import type { InputCatalogue } from '../common/inputs.js';
import { listOf } from '../common/wording.js';
import { calibratorOf, type CalibrationBasis, type FitRequest, type MarketData } from './basis.js';
import { resolveData } from './resolve-data.js';
import type { CalibrationSpec } from './schema.js';

const MODELS: Record<MarketData['kind'], readonly FitRequest['type'][]> = {
  history: HISTORY_MODELS,
  quotes: MODEL_TYPES,
  swaptions: ['hull-white'],
};

const RETURNS_A_PARAMETER = 10;

/** The first is the default. */
function methodsFor({ kind }: MarketData, type: string): Method[] {
  if (kind !== 'history') return ['least-squares'];
  return ['maximum-likelihood', type === 'regime-switching' ? 'baum-welch' : 'moments'];
}

export async function resolve(
  spec: CalibrationSpec,
  catalogue: InputCatalogue,
  findings: Findings,
): Promise<CalibrationBasis> {
  const { data, fileName } = await resolveData(spec, catalogue, findings);
  const asked = (spec.models ?? MODELS[data.kind]).map((entry): FitRequest => {
    const {
      type,
      method,
      name,
      fixed = {},
    }: Partial<FitRequest> & Pick<FitRequest, 'type'> = typeof entry === 'string' ? { type: entry } : entry;
    const [usual] = methodsFor(data, type);
    return {
      type,
      fixed,
      method: method ?? usual,
      name: name ?? (method && method !== usual ? `${type}/${method}` : type),
    };
  });
  // A default list gives the fits that the data allow. If they allow none, each is refused below.
  const allowed = spec.models ? asked : asked.filter((fit) => !shortage(data, fit, fileName));
  const fits = allowed.length === 0 ? asked : allowed;
  for (const fit of asked.filter((other) => !fits.includes(other)))
    findings.warnings.push(`${shortage(data, fit, fileName)}, so it is not fitted.`);
  fits.forEach((fit, i) => {
    const refuse = (key: string, cause: string): void =>
      findings.faults.add({ path: `models[${i}]${key}`, cause });
    if (fits.findIndex(({ name }) => name === fit.name) < i)
      refuse('', `"${fit.name}" appears twice; give each a name`);
    checkFit(data, fit, fileName, refuse);
  });
  findings.faults.throwIfAny();
  return { data, fits, confidence: spec.confidence };
}

function checkFit(
  data: MarketData,
  fit: FitRequest,
  fileName: string,
  refuse: (key: string, cause: string) => void,
): void {
  const { type, method, fixed } = fit;
  if (!MODELS[data.kind].includes(type))
    return refuse(
      '',
      `${type} cannot be fitted to ${data.kind}, but ${listOf(MODELS[data.kind], 'and')} can`,
    );
  const methods = methodsFor(data, type);
  if (!methods.includes(method))
    return refuse('.method', `must be ${listOf(methods, 'or')} for ${type} on ${data.kind}`);
  if (method === 'baum-welch' && Object.keys(fixed).length > 0)
    return refuse('.fixed', 'needs the method maximum-likelihood');

  const { parameters } = calibratorOf(data, fit).space;
  const names = parameters.map(({ name }) => name);
  for (const [name, value] of Object.entries(fixed)) {
    const parameter = parameters.find((known) => known.name === name);
    if (!parameter) {
      refuse(`.fixed.${name}`, `is not a parameter of ${type}${suggestion(name, names)}`);
    } else if (parameter.from) {
      if (parameter.unit === 'log' && value <= 0) refuse(`.fixed.${name}`, `must be above 0, not ${value}`);
    } else if (value < parameter.lower || value > parameter.upper) {
      const [lower, upper] = [parameter.lower, parameter.upper].map((bound) => Number(bound.toPrecision(4)));
      refuse(`.fixed.${name}`, `must be within the search's bounds, ${lower} to ${upper}, not ${value}`);
    }
  }
  const lacking = shortage(data, fit, fileName);
  if (lacking) refuse('', lacking);
}

/** Why there are too few data for a fit, if there are. */
function shortage(data: MarketData, fit: FitRequest, fileName: string): string | undefined {
  const { free } = calibratorOf(data, fit).space;
  const [least, noun] =
    data.kind === 'history'
      ? [RETURNS_A_PARAMETER * free.length, 'returns']
      : [free.length + 1, 'usable quotes'];
  if (data.observations >= least) return undefined;
  return `${fit.type} needs at least ${least} ${noun}, but ${fileName} gives ${data.observations}`;
}

// How a later run takes a model from a calibration.
import type { CalibrationFigures, Fit } from '#calibration';
import { spelledAs, suggestion } from '#errors';
import { indexModelSchema, type IndexModel, type RatesModel } from '#market';
import type { Findings } from '../common/findings.js';
import type { InputCatalogue } from '../common/inputs.js';
import { calibrationReferences, pathText } from '../schemas/earlier-runs.js';
import type { CalibratedModel, CalibratedRates } from '../schemas/market-spec.js';

/** A fit as a run uses it. */
export interface UsedFit {
  /** The place in the specification, such as `market.indices.equity.model`. */
  readonly path: string;
  readonly fit: string;
  readonly measure: NonNullable<CalibratedModel['measure']> | 'risk-neutral';
  readonly datasetId: string;
  readonly model: IndexModel | RatesModel;
}

type Choice = CalibratedModel & CalibratedRates;

/** Looks up every calibration that the specification names, and states among the warnings what is taken from each. */
export async function resolveFits(
  spec: unknown,
  catalogue: InputCatalogue,
  findings: Findings,
): Promise<UsedFit[]> {
  const used: UsedFit[] = [];
  const references = calibrationReferences(spec);
  for (const reference of references) {
    const keys = reference.path.slice(0, -1);
    const choice = keys.reduce((part, key) => (part as Record<string, unknown>)[key], spec) as Choice;
    const { figures } = await catalogue.run(reference.name, 'calibration', reference.path.join('.'));
    const fit = useFit(
      figures as CalibrationFigures,
      choice,
      pathText(keys),
      keys.at(-1) === 'rates',
      findings,
    );
    if (fit) used.push(fit);
  }
  if (used.length < references.length) findings.faults.throwIfAny();
  return used;
}

/** The model that stands at `path`: as it is written, or else from its calibration. */
export function modelAt<Given extends object | undefined>(
  given: Given,
  path: string,
  used: readonly UsedFit[] = [],
): Exclude<Given, { calibration: string }> {
  const model = given && 'calibration' in given ? used.find((fit) => fit.path === path)?.model : given;
  if (given && !model) throw new Error(`the calibration at ${path} has not been resolved`);
  return model as Exclude<Given, { calibration: string }>;
}

function useFit(
  { data, fits, ranking }: CalibrationFigures,
  choice: Choice,
  path: string,
  forRates: boolean,
  { faults, warnings }: Findings,
): UsedFit | undefined {
  const refuse = (key: string, cause: string): undefined =>
    void faults.add({ path: `${path}.${key}`, cause });
  if (forRates !== (data.kind === 'swaptions'))
    return refuse(
      'calibration',
      `this calibration is to ${data.kind}, so it gives no model of ${forRates ? 'rates' : 'an index'}`,
    );
  const { fit: name = ranking[0] } = choice;
  const fit = fits.find((candidate) => candidate.name === spelledAs(ranking, name));
  if (!fit) return refuse('fit', `the calibration has no fit "${name}"${suggestion(name, ranking)}`);
  if (!fit.converged && !choice.fit)
    return refuse('fit', 'no fit of the calibration converged; name one to use it all the same');
  if (data.kind !== 'history' && choice.measure)
    return refuse('measure', `is only for a fit to a history: one to ${data.kind} is risk-neutral already`);

  const measure = data.kind === 'history' ? (choice.measure ?? 'mean-correction') : 'risk-neutral';
  let model = {
    ...fit.model,
    ...measureOf(fit, measure),
    ...(choice.correlation && { correlation: choice.correlation }),
  } as UsedFit['model'];
  if (!forRates) {
    const parsed = indexModelSchema.safeParse(model);
    if (!parsed.success)
      return refuse('measure', `is not available for ${fit.model.type}; use "esscher" or "mean-correction"`);
    model = parsed.data;
  }
  const remarks = fit.notes.length > 0 ? ` In that fit, ${fit.notes.join('; ')}.` : '';
  warnings.push(
    `${path} is the fit "${name}" (rank ${fit.rank} of ${fits.length}), ${describeMeasure(measure)}.${remarks}`,
  );
  return { path, fit: name, measure, datasetId: data.datasetId, model };
}

function measureOf({ drift }: Fit, measure: UsedFit['measure']): object {
  if (measure === 'esscher') return { measure: { esscher: { drift } } };
  return typeof measure === 'object' ? { measure } : {};
}

function describeMeasure(measure: UsedFit['measure']): string {
  if (measure === 'risk-neutral') return 'which is risk-neutral as fitted';
  if (typeof measure === 'object') return `made risk-neutral by a risk aversion of ${measure.riskAversion}`;
  return `made risk-neutral by the ${measure === 'esscher' ? 'Esscher transform' : 'mean correction'}`;
}

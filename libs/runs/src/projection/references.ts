// The files of a plan, which are read by code that knows them under a capital run's keys.
import { InputError, type Fault } from '#errors';
import { portfolioReference } from '../book/references.js';
import { capitalInputs } from '../capital/resolve.js';
import { Findings } from '../common/findings.js';
import type { InputCatalogue, InputReference } from '../common/inputs.js';
import { reference, type Path } from '../schemas/references.js';
import type { ProjectionSpec } from './schema.js';

/** What a capital run has at `from`, the plan has at `to`. */
interface Move {
  readonly from: Path;
  readonly to: Path;
}

export const NEW_BUSINESS: Move = { from: ['portfolio'], to: ['plan', 'newBusiness', 'portfolio'] };
export const LATER_PARAMETERS: Move = {
  from: ['parameterFile'],
  to: ['plan', 'regimeChange', 'parameterFile'],
};

const relocated = ({ from, to }: Move, input: InputReference): InputReference =>
  from.every((key, i) => input.path[i] === key)
    ? { ...input, path: [...to, ...input.path.slice(from.length)] }
    : input;

export function planInputs(spec: ProjectionSpec): InputReference[] {
  const { newBusiness, regimeChange, paths } = spec.plan;
  return [
    ...capitalInputs(spec),
    newBusiness && relocated(NEW_BUSINESS, portfolioReference({ ...spec, portfolio: newBusiness.portfolio })),
    reference('parameters', LATER_PARAMETERS.to, regimeChange?.parameterFile),
    ...paths.flatMap(({ curves = {} }, i) =>
      Object.entries(curves).map(([year, curve]) =>
        reference('curve', ['plan', 'paths', i, 'curves', year], curve),
      ),
    ),
  ].filter((input) => input !== undefined);
}

const written = (path: Path): string =>
  path.map((key, i) => (typeof key === 'number' ? `[${key}]` : i > 0 ? `.${key}` : key)).join('');

/** Resolves something in its other place. Its faults are kept under the plan's key, and so are any new warnings. */
export async function moved<Result>(
  move: Move,
  catalogue: InputCatalogue,
  findings: Findings,
  resolve: (catalogue: InputCatalogue, findings: Findings) => Promise<Result>,
  { place = written(move.to), keeps = (_warning: string): boolean => true } = {},
): Promise<Result | undefined> {
  const own = new Findings();
  const from = written(move.from);
  const placed = (fault: Fault): Fault =>
    fault.file
      ? fault
      : {
          ...fault,
          path: fault.path?.startsWith(from)
            ? written(move.to) + fault.path.slice(from.length)
            : [place, fault.path].filter(Boolean).join(': '),
        };
  try {
    const result = await resolve(
      {
        reading: (input) => catalogue.reading(relocated(move, input)),
        chunks: (range) => catalogue.chunks(range),
        run: (...which) => catalogue.run(...which),
      },
      own,
    );
    own.faults.throwIfAny();
    for (const warning of own.warnings.filter(keeps))
      if (!findings.warnings.some((known) => known.endsWith(warning)))
        findings.warnings.push(`${place}: ${warning}`);
    return result;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    for (const fault of error.faults) findings.faults.add(placed(fault));
    return undefined;
  }
}

import { resolveBook } from '../book/resolve.js';
import { Findings } from '../common/findings.js';
import type { InputCatalogue } from '../common/inputs.js';
import { checkShardCount } from '../tiles/plan.js';
import type { ValuationBasis } from '../values/basis.js';
import { resolveReports } from '../values/resolve.js';
import type { ValuationSpec } from './schema.js';

export async function resolve(
  spec: ValuationSpec,
  catalogue: InputCatalogue,
): Promise<{ basis: ValuationBasis; warnings: string[] }> {
  const findings = new Findings();
  const basis = resolveReports(spec, await resolveBook(spec, catalogue, findings), findings);
  checkShardCount(basis);
  return { basis, warnings: findings.warnings };
}

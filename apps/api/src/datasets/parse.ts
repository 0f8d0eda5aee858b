import { InputError } from '#errors';
import { readInput, type Source } from '#formats';
import type { OuterScenarioFile, ScenarioFile } from '#market';
import type { MovementsFile, Policy } from '#policy';
import { POLICY_BLOCK } from '#projection';
import {
  encodeMovements,
  encodeOuterScenarios,
  encodePolicies,
  encodeScenarios,
  type DatasetKind,
  type ReadingOptions,
} from '#runs';
import { withoutContent, type Inspection } from './inspection.js';

/** Raise it whenever a reader would give another parsed form for the same bytes, so that old readings are not reused. */
export const READER_VERSION = 3;

/** From a file to the form that runs read, with an account of how it was read. */
export async function parse(
  kind: DatasetKind,
  source: Source,
  options: ReadingOptions,
  maxPolicies: number,
  addChunk: (chunk: Uint8Array) => Promise<void>,
): Promise<{ content: object; warnings: string[]; inspection: Inspection }> {
  const block: Policy[] = [];
  let blocks = 0;
  function flush(): Promise<void> {
    if (blocks++ * POLICY_BLOCK >= maxPolicies)
      throw new InputError({
        file: source.name,
        cause: `there are more policies than the limit of ${maxPolicies}`,
      });
    return addChunk(encodePolicies(block.splice(0)));
  }
  const read = await readInput(kind, source, options, (policy) =>
    block.push(policy) === POLICY_BLOCK ? flush() : undefined,
  );
  if (block.length > 0) await flush();
  const { content, chunks } =
    kind === 'scenarios'
      ? encodeScenarios(read.content as ScenarioFile)
      : kind === 'outer'
        ? encodeOuterScenarios(read.content as OuterScenarioFile)
        : kind === 'movements'
          ? encodeMovements(read.content as MovementsFile)
          : { content: read.content, chunks: [] };
  for (const chunk of chunks) await addChunk(chunk);
  return { content, warnings: read.warnings, inspection: withoutContent(read.inspection) };
}

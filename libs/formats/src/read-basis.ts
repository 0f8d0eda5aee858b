import { FaultList, InputError, suggestion } from '#errors';
import { parseDocument } from './document.js';
import type { Reading } from './reading.js';
import type { Source } from './source.js';

const SECTIONS = ['assumptions', 'market', 'products'];
/** Just beyond what a document may be, so that its parser gives the fault. */
const MOST_BYTES = 17e6;

/** Sections of a specification that several may share. A run checks their contents, as it checks its own. */
export async function readBasis(source: Source): Promise<Reading<Record<string, unknown>>> {
  const parts: Uint8Array[] = [];
  let size = 0;
  for await (const part of source.open()) {
    parts.push(part);
    if ((size += part.length) > MOST_BYTES) break;
  }
  const document = parseDocument(source.name, Buffer.concat(parts));
  if (
    typeof document !== 'object' ||
    !document ||
    Array.isArray(document) ||
    Object.keys(document).length === 0
  )
    throw new InputError({
      file: source.name,
      cause: 'a basis is JSON or YAML with assumptions, market or products',
    });
  const faults = new FaultList(source.name);
  for (const key of Object.keys(document))
    if (!SECTIONS.includes(key))
      faults.add({
        path: key.slice(0, 60),
        cause: `is no section of a basis${suggestion(key.slice(0, 60), SECTIONS)}`,
      });
  faults.throwIfAny();
  return { content: document as Record<string, unknown>, warnings: [] };
}

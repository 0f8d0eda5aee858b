// The specification as YAML, beside the form.
import { useMemo, useState } from 'react';
import { Document, isCollection, isPair, isScalar, parseDocument, visit } from 'yaml';
import type { Fault } from '../api/client.js';
import { save } from '../api/download.js';
import { useDatasets } from '../api/queries.js';
import { Code } from '../editor/code.js';
import { Panel } from '../ui/layout.js';
import { kindAt } from './dataset-kinds.js';
import type { Spec } from './paths.js';
import { isRecord, type Path, type Schema } from './schema.js';

const SHORT_LINE = 48;

/** A short map or list of plain values takes one line. */
function yamlOf(spec: Spec): string {
  const document = new Document(spec, { aliasDuplicateObjects: false });
  visit(document, (_, node, parents) => {
    if (!isCollection(node) || parents.length < 2) return;
    const isPlain = node.items.every((item) => isScalar(isPair(item) ? item.value : item));
    node.flow = isPlain && JSON.stringify(node).length <= SHORT_LINE;
  });
  return document.toString({ lineWidth: 0 });
}

function read(text: string): Spec | Fault[] {
  const document = parseDocument(text);
  if (document.errors.length > 0)
    return document.errors.map(({ message, linePos }) => ({
      row: linePos?.[0].line,
      column: String(linePos?.[0].col ?? 1),
      cause: message.replace(/ at line \d.*/s, ''),
    }));
  try {
    // Through JSON, as it will be sent, which refuses an alias that holds itself.
    const value: unknown = JSON.parse(JSON.stringify(document.toJS()));
    return isRecord(value) ? value : [{ row: 1, cause: 'A specification is a map of keys' }];
  } catch (error) {
    return [{ row: 1, cause: (error as Error).message }];
  }
}

/** One specification, edited as a value or as text. While the text cannot be read, the value is the last that could. */
export function useSpec(start: Spec) {
  const [state, setState] = useState(() => ({ spec: start, text: yamlOf(start), unreadable: [] as Fault[] }));
  return {
    ...state,
    setSpec: (spec: Spec): void => setState({ spec, text: yamlOf(spec), unreadable: [] }),
    setText: (text: string): void => {
      const found = read(text);
      setState(({ spec }) =>
        Array.isArray(found) ? { spec, text, unreadable: found } : { spec: found, text, unreadable: [] },
      );
    },
  };
}

interface Props {
  text: string;
  onChange: (text: string) => void;
  faults: readonly Fault[];
  schemas: Record<string, Schema>;
}

export function SpecText({ text, onChange, faults, schemas }: Props) {
  const datasets = useDatasets().data ?? [];
  const files = (path: Path) => datasets.filter(({ kind, removed }) => kind === kindAt(path) && !removed);
  // A row of one of its files is no line of this text.
  const own = useMemo(() => faults.filter(({ file, path }) => path !== undefined || !file), [faults]);
  return (
    <Panel
      title="Specification"
      note="Ctrl-Space completes"
      actions={<button onClick={() => save(new Blob([text]), 'specification.yaml')}>Download</button>}
    >
      <Code
        label="Specification as YAML"
        text={text}
        onChange={onChange}
        faults={own}
        vocabulary={{ schema: { oneOf: Object.values(schemas) }, files }}
      />
    </Panel>
  );
}

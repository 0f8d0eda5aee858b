import { Suspense, lazy } from 'react';
import type { CodeEditorProps } from './code-editor.js';

const CodeEditor = lazy(() => import('./code-editor.js'));

/** The editor is fetched only by a page that shows one. */
export const Code = (props: CodeEditorProps) => (
  <Suspense fallback={<div className="code empty">Loading…</div>}>
    <CodeEditor {...props} />
  </Suspense>
);

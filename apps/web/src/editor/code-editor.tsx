// CodeMirror in a shadow root, where it uses constructed style sheets. In the page itself it would add a style element,
// which the content security policy refuses.
import { autocompletion, completeAnyWord, type CompletionSource } from '@codemirror/autocomplete';
import { defaultKeymap, history, historyKeymap } from '@codemirror/commands';
import { yaml } from '@codemirror/lang-yaml';
import { HighlightStyle, bracketMatching, syntaxHighlighting } from '@codemirror/language';
import { lintGutter, setDiagnostics } from '@codemirror/lint';
import { unifiedMergeView } from '@codemirror/merge';
import { Annotation, EditorState, type Extension } from '@codemirror/state';
import { EditorView, keymap, lineNumbers } from '@codemirror/view';
import { tags } from '@lezer/highlight';
import { useEffect, useImperativeHandle, useRef, type Ref } from 'react';
import type { Fault } from '../api/client.js';
import { suggestionsAt, type Vocabulary } from './completion.js';
import { rangeOf } from './places.js';

export interface EditorHandle {
  goTo(fault: Fault): void;
}

export interface CodeEditorProps {
  label: string;
  text: string;
  /** Without it, the text can only be read. */
  onChange?: (text: string) => void;
  faults?: readonly Fault[];
  vocabulary?: Vocabulary;
  /** Shows how the text differs from this. */
  original?: string;
  ref?: Ref<EditorHandle>;
}

const THEME = EditorView.theme({
  '&': { height: '100%', fontSize: '12px' },
  '&.cm-focused': { outline: '2px solid #3b82c4', outlineOffset: '-2px' },
  '.cm-scroller': { fontFamily: 'ui-monospace, monospace' },
  '.cm-gutters': { color: 'var(--soft)', background: 'var(--wash)' },
  // CodeMirror draws these with data URLs, which the content security policy refuses too.
  '.cm-lintRange.cm-lintRange-error': {
    backgroundImage: 'none',
    textDecoration: 'underline wavy var(--red)',
  },
  '.cm-lint-marker.cm-lint-marker-error': {
    content: 'normal',
    background: 'var(--red)',
    borderRadius: '50%',
  },
  '.cm-collapsedLines': { color: 'var(--soft)' },
  '.cm-collapsedLines::before, .cm-collapsedLines::after': { display: 'none' },
});

const COLOURS = HighlightStyle.define([
  { tag: tags.propertyName, color: 'var(--blue)' },
  { tag: tags.comment, color: 'var(--soft)' },
  { tag: tags.string, color: 'var(--green)' },
]);

/** Left to itself, Chromium keeps the colour of the text typed over, by an inline style that the policy refuses. */
const TYPE_OVER = EditorView.domEventHandlers({
  beforeinput({ inputType, data }, view) {
    if (inputType !== 'insertText' || data === null || view.state.selection.main.empty) return false;
    view.dispatch(view.state.replaceSelection(data), { userEvent: 'input.type', scrollIntoView: true });
    return true;
  },
});

/** Marks a change that came from the page, which need not be told of it. */
const FROM_PAGE = Annotation.define<boolean>();

const completionFrom =
  (vocabulary: () => Vocabulary | undefined): CompletionSource =>
  async (context) => {
    const [known, word] = [vocabulary(), context.matchBefore(/[\w-]*/)];
    if (!known || !word || (word.from === word.to && !context.explicit)) return null;
    const options = suggestionsAt(context.state.doc.toString(), word.from, word.to, known);
    if (options) return { from: word.from, options, validFor: /^[\w-]*$/ };
    const name = context.matchBefore(/[a-z_]\w*/i);
    if (!known.words || !name) return null;
    const own = (await completeAnyWord(context))?.options ?? [];
    const builtIn = known.words.map(({ word: label, example: detail }) => ({ label, detail, boost: 1 }));
    return {
      from: name.from,
      options: [...builtIn, ...own.filter(({ label }) => !builtIn.some((each) => each.label === label))],
    };
  };

export default function CodeEditor(props: CodeEditorProps) {
  const { label, text, faults, original, ref } = props;
  const host = useRef<HTMLDivElement>(null);
  const view = useRef<EditorView>(null);
  const latest = useRef(props);
  useEffect(() => void (latest.current = props));

  useEffect(() => {
    const element = host.current as HTMLDivElement;
    const root = element.shadowRoot ?? element.attachShadow({ mode: 'open' });
    const editing: Extension = [
      history(),
      keymap.of([...defaultKeymap, ...historyKeymap]),
      bracketMatching(),
      lintGutter(),
      TYPE_OVER,
      autocompletion({ override: [completionFrom(() => latest.current.vocabulary)], icons: false }),
      EditorView.updateListener.of(({ docChanged, transactions, state }) => {
        if (docChanged && !transactions.some((each) => each.annotation(FROM_PAGE)))
          latest.current.onChange?.(state.doc.toString());
      }),
    ];
    const editor = new EditorView({
      parent: root,
      root,
      doc: latest.current.text,
      extensions: [
        THEME,
        lineNumbers(),
        yaml(),
        syntaxHighlighting(COLOURS),
        EditorView.contentAttributes.of({ 'aria-label': label, tabindex: '0' }),
        latest.current.onChange ? editing : EditorState.readOnly.of(true),
        original === undefined
          ? []
          : unifiedMergeView({ original, mergeControls: false, collapseUnchanged: { margin: 2 } }),
      ],
    });
    view.current = editor;
    return () => editor.destroy();
  }, [label, original]);

  useEffect(() => {
    const editor = view.current as EditorView;
    if (!editor.state.doc.eq(editor.state.toText(text)))
      editor.dispatch({
        changes: { from: 0, to: editor.state.doc.length, insert: text },
        annotations: FROM_PAGE.of(true),
      });
  }, [text]);

  useEffect(() => {
    const editor = view.current as EditorView;
    if (!faults) return;
    const diagnostics = faults.flatMap((fault) => {
      const range = rangeOf(fault, editor.state.doc);
      const message = [fault.path, fault.cause].filter(Boolean).join(': ');
      return range ? { ...range, severity: 'error' as const, message } : [];
    });
    editor.dispatch(setDiagnostics(editor.state, diagnostics));
  }, [faults]);

  useImperativeHandle(ref, () => ({
    goTo(fault) {
      const editor = view.current as EditorView;
      const range = rangeOf(fault, editor.state.doc);
      if (range) editor.dispatch({ selection: { anchor: range.from }, scrollIntoView: true });
      editor.focus();
    },
  }));

  return <div ref={host} className="code" />;
}

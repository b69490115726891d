// The text area of the world editor, in CodeMirror.
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { json } from "@codemirror/lang-json";
import { bracketMatching, HighlightStyle, syntaxHighlighting } from "@codemirror/language";
import { type Diagnostic, lintGutter, setDiagnostics } from "@codemirror/lint";
import { EditorState, type Text } from "@codemirror/state";
import { EditorView, highlightActiveLine, keymap, lineNumbers } from "@codemirror/view";
import { tags } from "@lezer/highlight";
import { clamp } from "../util";

export interface Code {
  text(): string;
  /** Starts afresh with this text. */
  show(text: string): void;
  /** Replaces the text as if the user had. */
  type(text: string): void;
  markProblem(detail: string | undefined): void;
  destroy(): void;
}

export interface CodeEvents {
  typed(text: string): void;
  /** The cursor is on the line of a node of this type, or of none. */
  entered(nodeType: string | undefined): void;
}

const colours = HighlightStyle.define([
  { tag: tags.propertyName, color: "var(--muted)" },
  { tag: tags.string, color: "var(--green)" },
  { tag: [tags.number, tags.bool, tags.null], color: "var(--accent-text)" },
  { tag: [tags.separator, tags.brace, tags.squareBracket], color: "var(--faint)" },
]);

const theme = EditorView.theme({
  "&": { height: "100%", fontSize: "12.5px" },
  "&.cm-focused": { outline: "none" },
  ".cm-scroller": { fontFamily: "var(--mono)", lineHeight: "1.65", scrollbarWidth: "thin" },
  ".cm-content": { caretColor: "var(--ink)" },
  ".cm-line": { paddingLeft: "8ch", textIndent: "-8ch" },
  ".cm-gutters": { background: "none", border: "none", color: "var(--faint)" },
  ".cm-activeLine": { background: "var(--well)" },
  ".cm-tooltip": { background: "var(--surface)", border: "1px solid var(--line)" },
});

/** Finds the fault of a detail such as "line 12: nodes.hills.source: ...": on that line, the last
 * name of the path, or else all of it. */
function locate(detail: string, doc: Text): Diagnostic[] {
  const [, number, path] = detail.match(/\bline (\d+)[^:]*: (?:([\w.-]+): )?/) ?? [];
  if (!number) return [];
  const line = doc.line(clamp(Number(number), 1, doc.lines));
  const key = `"${path?.split(".").pop()}"`;
  const at = line.text.indexOf(key);
  const from = line.from + (at < 0 ? Math.max(line.text.search(/\S/), 0) : at);
  return [{ from, to: at < 0 ? line.to : from + key.length, severity: "error", message: detail }];
}

/** When Chromium itself types over a selection it adds inline styles, against the security policy. */
const typeOverSelection = EditorView.domEventHandlers({
  beforeinput({ inputType, data }, view) {
    if (inputType !== "insertText" || !data || view.state.selection.main.empty) return false;
    view.dispatch(view.state.replaceSelection(data), { userEvent: "input.type" });
    return true;
  },
});

export function createCode(host: HTMLElement, events: CodeEvents): Code {
  const extensions = [
    lineNumbers(),
    lintGutter(),
    history(),
    json(),
    bracketMatching(),
    highlightActiveLine(),
    syntaxHighlighting(colours),
    keymap.of([...defaultKeymap, ...historyKeymap]),
    theme,
    typeOverSelection,
    EditorView.lineWrapping,
    EditorView.contentAttributes.of({ "aria-label": "The world's graph, as JSON" }),
    EditorView.updateListener.of(({ state, docChanged, selectionSet }) => {
      if (docChanged) events.typed(state.doc.toString());
      if (!docChanged && !selectionSet) return;
      const line = state.doc.lineAt(state.selection.main.head);
      events.entered(line.text.match(/"type"\s*:\s*"([^"]*)"/)?.[1]);
    }),
  ];
  // In a shadow root CodeMirror adopts its style sheet, which the security policy allows; in the
  // document it would add a <style> element, which it does not.
  const root = host.attachShadow({ mode: "open" });
  const view = new EditorView({ parent: root, root, extensions });
  return {
    text: () => view.state.doc.toString(),
    show: (doc) => view.setState(EditorState.create({ doc, extensions })),
    type: (insert) => view.dispatch({ changes: { from: 0, to: view.state.doc.length, insert } }),
    markProblem: (detail) =>
      view.dispatch(setDiagnostics(view.state, detail ? locate(detail, view.state.doc) : [])),
    destroy: () => view.destroy(),
  };
}

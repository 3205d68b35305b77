// The model's text, with its errors marked in place.

import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { setDiagnostics, type Diagnostic } from "@codemirror/lint";
import { EditorState, type Text } from "@codemirror/state";
import { EditorView, keymap, lineNumbers } from "@codemirror/view";
import { button } from "./controls";
import { box, el, live, region, shownIf } from "./dom";
import { language } from "./language";
import { change, isEdited, outline, queries, state } from "./state";
import type { Mark } from "./types";

const theme = EditorView.theme({
  "&": { height: "100%", fontSize: "12.5px" },
  "&.cm-focused": { outline: "2px solid var(--accent)", outlineOffset: "-2px" },
  ".cm-scroller": { fontFamily: "var(--mono)", lineHeight: "1.55" },
  ".cm-content": { caretColor: "var(--ink)" },
  ".cm-gutters": { background: "var(--page)", color: "var(--muted)", border: "none" },
  ".cm-tooltip": { background: "var(--card)", border: "1px solid var(--rule)" },
  // The editor's own squiggles are inline images, which the policy refuses.
  ".cm-lintRange.cm-lintRange-error": { background: "var(--error-back)", textDecoration: "underline wavy var(--error)" },
  ".cm-lintRange.cm-lintRange-warning": { background: "none", textDecoration: "underline wavy var(--warning)" },
});

function newState(doc: string): EditorState {
  const onEdit = EditorView.updateListener.of((update) => {
    const text = update.state.doc.toString();
    if (update.docChanged && text !== state.text) queueMicrotask(() => { change(); }); // an editor takes no update within another
    if (update.docChanged) state.text = text;
  });
  return EditorState.create({
    doc,
    extensions: [lineNumbers(), history(), keymap.of([...defaultKeymap, ...historyKeymap]), language, theme, onEdit, EditorView.lineWrapping,
      EditorView.contentAttributes.of({ "aria-label": "The model's text" })],
  });
}

/** The errors of the text, or else those of its run and its warnings. */
function marks(): Mark[] {
  const ofRun = queries.view.error ?? queries.measures.error;
  return queries.outline.error?.marks ?? [...ofRun?.marks ?? [], ...outline()?.warnings ?? []];
}

function diagnostic(doc: Text, mark: Mark): Diagnostic {
  const line = doc.line(Math.min(mark.line, doc.lines));
  const offset = Array.from(line.text).slice(0, mark.column - 1).join("").length; // a column counts characters, and an editor UTF-16
  const word = /^([\p{L}\p{N}_.]+|\S?)/u.exec(line.text.slice(offset))?.[0] ?? "";
  const from = line.from + offset;
  return { from, to: from + word.length, severity: mark.warning ? "warning" : "error", message: [mark.message, mark.hint].join("\n").trim() };
}

export function editorPane(): HTMLElement {
  // In a shadow root the editor adopts its styles, where elsewhere it would need the policy to allow inline ones.
  const host = el("div", { id: "editor" });
  const root = host.attachShadow({ mode: "open" });
  const editor = new EditorView({ parent: root, root });
  let [opened, marked] = [{}, ""];
  live(host, () => {
    if (opened !== state.modelFile) editor.setState(newState(state.text));
    else if (editor.state.doc.toString() !== state.text) editor.dispatch({ changes: { from: 0, to: editor.state.doc.length, insert: state.text } });
    opened = state.modelFile;
    const now = JSON.stringify(marks()) + state.text;
    if (now === marked || queries.outline.busy) return;
    marked = now;
    editor.dispatch(setDiagnostics(editor.state, marks().map((mark) => diagnostic(editor.state.doc, mark))));
  });

  const entry = (mark: Mark): HTMLElement => el("button", {
    className: mark.warning ? "warning" : "error",
    onclick: () => {
      editor.dispatch({ selection: { anchor: diagnostic(editor.state.doc, mark).from }, scrollIntoView: true });
      editor.focus();
    },
  }, el("b", {}, `Line ${String(mark.line)}: `), mark.message, mark.hint && el("small", {}, mark.hint));
  return box("editing", host,
    region(el("div", { id: "marks", ariaLive: "polite" }), () => [JSON.stringify(marks())], () => marks().map(entry)),
    shownIf(isEdited, box("row", el("span", { className: "hint" }, "Your edits are kept in this browser."),
      button("discard", "Discard edits", () => { [state.text, state.notice] = [state.modelFile.text, ""]; }))));
}

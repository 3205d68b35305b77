// Highlights the model language. A keyword is known by its place, and a function by its bracket.

import { HighlightStyle, StreamLanguage, syntaxHighlighting, type StringStream } from "@codemirror/language";
import type { Extension } from "@codemirror/state";
import { tags } from "@lezer/highlight";

const statement = /^(title|param|let|state|flow|infect|time|method|measure|scenario|observe|group|disease_free|from|when|at)\b(?!\s*([*+]?=|\[))/;
const joiner = /^(in|to|every|step|stages|extends|until|for|move|add|from|next|and|or|not)\b(?=\s+[^\s=*/+^,)])/;
const name = /^[\p{L}_][\p{L}\p{N}_]*/u;

function token(stream: StringStream): string | null {
  if (stream.eatSpace()) return null;
  const beginsStatement = /(^|\{)\s*$/.test(stream.string.slice(0, stream.pos));
  if (stream.match(/^#.*/)) return "comment";
  if (stream.match(/^"[^"]*"?/)) return "string";
  if (stream.match(/^(\d{4}-\d\d-\d\d|\d*\.?\d+(e[-+]?\d+)?)/i)) return "number";
  if (stream.match(beginsStatement ? statement : joiner)) return "keyword";
  if (stream.match(name)) return stream.peek() === "(" ? "macroName" : null;
  if (stream.match(/^(->|~)/)) return "keyword";
  stream.next();
  return null;
}

export const language: Extension = [
  StreamLanguage.define({ token, languageData: { commentTokens: { line: "#" } } }),
  syntaxHighlighting(HighlightStyle.define([
    { tag: tags.comment, color: "var(--muted)", fontStyle: "italic" },
    { tag: tags.keyword, color: "var(--accent)", fontWeight: "600" },
    { tag: tags.string, color: "var(--string)" },
    { tag: tags.number, color: "var(--number)" },
    { tag: tags.macroName, color: "var(--function)" },
  ])),
];

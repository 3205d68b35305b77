import { el, region } from "./dom";

/** A list of what the commands would print on standard error. */
export function noteList(notes: () => string[], className = "notes"): HTMLElement {
  return region(el("ul", { className }), () => [notes().join("\n")], () => [...new Set(notes())].map((note) => el("li", {}, note)));
}

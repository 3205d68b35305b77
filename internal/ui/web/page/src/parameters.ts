// A slider and a number box for each parameter.

import { button } from "./controls";
import { box, el, live, region, shownIf, type Child } from "./dom";
import { trimDigits } from "./format";
import { change, overrideOf, parameters, scenarios, setValue, singleScenario, state, takesOneScenario } from "./state";
import type { Parameter } from "./types";

const shown = (): string[] => (takesOneScenario() ? [singleScenario()] : scenarios());

function actsNow(p: Parameter): boolean {
  return shown().some((name) => p.actsIn?.includes(name));
}

/** Says that a parameter changes nothing in the scenarios shown, and offers a scenario in which it does. */
function idleHint(p: Parameter): Child[] {
  const [first] = p.actsIn ?? [];
  if (actsNow(p)) return [];
  if (p.observed) return ["Acts only on how the model meets data."];
  if (first === undefined) return ["Does nothing in any scenario."];
  return [`Does nothing in ${shown().join(", ")}. `, button(`show-${p.name}`, `Show ${first}`, () => {
    if (takesOneScenario()) state.settings.within = first;
    else state.settings.scenarios = [...scenarios(), first];
    document.getElementById(`value-${p.name}`)?.focus({ preventScroll: true }); // since this button is about to go
  }, "show-scenario")];
}

function control(p: Parameter): HTMLElement {
  const value = (): string => overrideOf(p.name) ?? trimDigits(p.value, 6);
  const follow = (input: HTMLInputElement): HTMLInputElement => {
    input.oninput = () => {
      if (input.value !== "") change(() => { setValue(p.name, input.valueAsNumber === p.value ? undefined : String(input.valueAsNumber)); });
    };
    input.onblur = () => { input.value = value(); };
    return live(input, () => {
      if (input.value !== value() && (input.type === "range" || document.activeElement !== input)) input.value = value();
    });
  };
  const [low, high] = p.range ?? [0, 0];
  const step = trimDigits(10 ** Math.floor(Math.log10((high - low) / 90)));
  const reset = Object.assign(button(`reset-${p.name}`, "↺", () => { setValue(p.name); }, "reset"), {
    ariaLabel: `Reset ${p.name}`, title: `Back to ${trimDigits(p.value, 6)}`,
  });
  return live(box("parameter",
    box("row", el("label", { htmlFor: `value-${p.name}` }, el("b", {}, p.name), el("small", {}, p.description)),
      follow(el("input", { id: `value-${p.name}`, type: "number", step: "any" })),
      live(reset, () => { reset.ariaDisabled = String(overrideOf(p.name) === undefined); })),
    p.range && follow(el("input", { id: `slider-${p.name}`, type: "range", min: String(low), max: String(high), step, ariaLabel: `${p.name}, ${p.description}` })),
    region(box("idle"), () => [actsNow(p) || shown().join()], () => idleHint(p)),
  ), (node) => { node.classList.toggle("inert", !actsNow(p)); });
}

export function parametersPane(): HTMLElement {
  return region(box("parameters"), () => [state.lastValid?.outline], () => {
    const ranged = parameters().filter((p) => p.range);
    const others = parameters().filter((p) => !p.range);
    return [
      ...ranged.map(control),
      state.lastValid && ranged.length === 0 && el("p", { className: "hint" }, "A parameter gets a slider when it has a range, as in: param beta = 0.3 in [0.1, 0.5]"),
      others.length > 0 && el("details", { open: ranged.length === 0 || others.some((p) => overrideOf(p.name) !== undefined) },
        el("summary", {}, "Parameters with no range"), ...others.map(control)),
      shownIf(() => state.settings.set.length > 0, button("reset-all", "Reset all", () => { state.settings.set = []; })),
    ];
  });
}

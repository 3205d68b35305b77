// The controls of a fit.

import { button, chip, group } from "./controls";
import { box, el, live, shownIf, type Child } from "./dom";
import { trimDigits } from "./format";
import { free, isFitOutdated, startFit } from "./requests";
import { outline, parameters, queries, setValue, state } from "./state";

/** What must be done before a fit can start, or "". */
function missingForFit(): string {
  if (!state.file) return "A fit needs data: drop a file on this page, or choose one under Data.";
  if (!queries.data.answer?.series) return "Choose the rows and the column under Data.";
  if (!outline()?.observed) return "Say under Data what the data count.";
  return free().length === 0 ? "Choose the parameters to fit." : "";
}

function useEstimates(): void {
  const { answer, answered } = queries.fit;
  if (!answer || !answered) return;
  Object.assign(state.settings, { set: [...answered.set], scenarios: answered.scenarios, view: "curves" });
  for (const [name, value] of Object.entries(answer.estimates)) setValue(name, trimDigits(value, 6));
  state.inputTab = "parameters";
}

export function fitOptions(choices: Child[]): Child[] {
  const start = button("start-fit", "Fit", startFit, "primary");
  const rangedFirst = [...parameters()].sort((a, b) => Number(!a.range) - Number(!b.range));
  return [
    group("Estimate", ...rangedFirst.map((p) => chip("free", p.name, free, (names) => { state.settings.free = names; }))),
    box("row", ...choices),
    box("row",
      live(start, () => { start.disabled = missingForFit() !== "" || queries.data.busy || queries.fit.busy; }),
      shownIf(() => queries.fit.busy, button("cancel-fit", "Cancel", () => { queries.fit.clear(); })),
      shownIf(() => queries.fit.answer, button("use-fit", "Move the sliders to the estimates", useEstimates))),
    shownIf(isFitOutdated, el("p", { id: "outdated-fit", className: "warning", role: "status" }, "The settings have changed since this fit: press Fit again.")),
    shownIf(() => !queries.fit.answer && !queries.fit.busy && !queries.fit.error, live(el("p", { className: "hint" }), (hint) => {
      hint.textContent = missingForFit() || "Fit finds the values of the chosen parameters that best explain the data. The others stay as their sliders have them.";
    })),
  ];
}

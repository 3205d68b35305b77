// The controls of a fit.

import { button, chip, group } from "./controls";
import { box, el, live, shownIf, type Child } from "./dom";
import { tidy } from "./format";
import { free, isFitOutdated, startFit } from "./requests";
import { lanes, outline, parameters, setValue, state } from "./state";

/** What must be done before a fit can start, or "". */
function fitObstacle(): string {
  if (!state.file) return "A fit needs data: drop a file on this page, or choose one under Data.";
  if (!lanes.data.answer?.series) return "Choose the rows and the column under Data.";
  if (!outline()?.observed) return "Say under Data what the data count.";
  return free().length === 0 ? "Choose the parameters to fit." : "";
}

function useEstimates(): void {
  const { answer, answered } = lanes.fit;
  if (!answer || !answered) return;
  Object.assign(state.settings, { set: [...answered.set], scenarios: answered.scenarios, view: "curves" });
  for (const [name, value] of Object.entries(answer.estimates)) setValue(name, tidy(value, 6));
  state.side = "parameters";
}

export function fitOptions(choices: Child[]): Child[] {
  const start = button("start-fit", "Fit", startFit, "primary");
  const rangedFirst = [...parameters()].sort((a, b) => Number(!a.range) - Number(!b.range));
  return [
    group("Estimate", ...rangedFirst.map((p) => chip("free", p.name, free, (names) => { state.settings.free = names; }))),
    box("row", ...choices),
    box("row",
      live(start, () => { start.disabled = fitObstacle() !== "" || lanes.data.busy || lanes.fit.busy; }),
      shownIf(() => lanes.fit.busy, button("cancel-fit", "Cancel", () => { lanes.fit.clear(); })),
      shownIf(() => lanes.fit.answer, button("use-fit", "Move the sliders to the estimates", useEstimates))),
    shownIf(isFitOutdated, el("p", { id: "outdated-fit", className: "warning", role: "status" }, "The settings have changed since this fit: press Fit again.")),
    shownIf(() => !lanes.fit.answer && !lanes.fit.busy && !lanes.fit.refusal, live(el("p", { className: "hint" }), (hint) => {
      hint.textContent = fitObstacle() || "Fit finds the values of the chosen parameters that best explain the data. The others stay as their sliders have them.";
    })),
  ];
}

import "uplot/dist/uPlot.min.css";
import "./theme.css";
import "./layout.css";
import "./controls.css";
import "./chart.css";

import { asServerError, post } from "./api";
import { button, select, tabs } from "./controls";
import { dataPane } from "./data";
import { box, el, live, liveText, shownIf, syncAll } from "./dom";
import { editorPane } from "./editor";
import { acceptDrops, save } from "./files";
import { parametersPane } from "./parameters";
import { readingsPane } from "./readings";
import { updateQueries } from "./requests";
import { checkFile, openModel, saveSession } from "./session";
import { defaults, fromAddress } from "./settings";
import { inputTabs, nameOf, onChange, outline, queries, state } from "./state";
import type { StartResponse } from "./types";
import { viewPane } from "./view";

function header(start: StartResponse): HTMLElement {
  return el("header", {},
    el("span", { className: "brand" }, "kermack"),
    liveText(el("h1"), () => outline()?.title ?? state.modelFile.name),
    select("model", "Model", start.models.map((model) => model.name), () => state.settings.model, (model) => {
      state.settings.model = model;
      void openModel(start, { ...defaults(), model });
    }),
    button("download-model", "Download model", () => { save(nameOf(state.text).replace(/(\.epi)?$/, ".epi"), new Blob([state.text])); }));
}

function inputsPane(start: StartResponse): HTMLElement {
  const panels = { parameters: parametersPane(), model: editorPane(), data: dataPane(start.maxDataBytes) };
  return el("section", { className: "side", ariaLabel: "Inputs" },
    tabs("side", "Inputs", inputTabs, () => state.inputTab, (chosen) => { state.inputTab = chosen; }),
    el("div", { id: "side", role: "tabpanel" }, ...Object.entries(panels).map(([name, panel]) => shownIf(() => state.inputTab === name, panel))));
}

async function begin(): Promise<void> {
  const start = await post<StartResponse>("start", {});
  await openModel(start, fromAddress(location.hash));
  if (start.data) state.inputTab = "data";
  const notice = box("notice", liveText(el("span", { role: "status" }), () => state.notice), button("dismiss", "Dismiss", () => { state.notice = ""; }));
  document.body.replaceChildren(live(el("div", { id: "page" }, header(start), shownIf(() => state.notice, notice), inputsPane(start), viewPane(), readingsPane()), (page) => {
    page.dataset.side = state.inputTab;
    page.dataset.busy = String(Object.values(queries).some((query) => query.busy));
    const title = `${outline()?.title ?? state.modelFile.name} – kermack`;
    if (document.title !== title) document.title = title;
  }));
  for (const listener of [updateQueries, saveSession, syncAll]) {
    onChange(listener);
    listener();
  }
  acceptDrops(start.maxDataBytes);
  addEventListener("focus", () => void checkFile());
  addEventListener("hashchange", (event) => void openModel(start, fromAddress(new URL(event.newURL).hash)));
}

begin().catch((error: unknown) => {
  document.body.replaceChildren(el("p", { className: "error" }, asServerError(error).message));
  throw error;
});

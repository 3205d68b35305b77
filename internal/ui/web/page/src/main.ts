import "uplot/dist/uPlot.min.css";
import "./theme.css";
import "./layout.css";
import "./controls.css";
import "./chart.css";

import { ask, asRefusal } from "./api";
import { button, select, tabs } from "./controls";
import { dataSide } from "./data";
import { box, el, live, liveText, shownIf, syncAll } from "./dom";
import { editorSide } from "./editor";
import { figuresSide } from "./figures";
import { acceptDrops, save } from "./files";
import { checkFile, keep, open } from "./keep";
import { parametersSide } from "./parameters";
import { request } from "./requests";
import { defaults, fromAddress } from "./settings";
import { stage } from "./stage";
import { lanes, nameOf, onChange, outline, sides, state } from "./state";
import type { Start } from "./types";

function header(start: Start): HTMLElement {
  return el("header", {},
    el("span", { className: "brand" }, "kermack"),
    liveText(el("h1"), () => outline()?.title ?? state.offer.name),
    select("model", "Model", start.models.map((model) => model.name), () => state.settings.model, (model) => {
      state.settings.model = model;
      void open(start, { ...defaults(), model });
    }),
    button("download-model", "Download model", () => { save(nameOf(state.text).replace(/(\.epi)?$/, ".epi"), new Blob([state.text])); }));
}

function side(start: Start): HTMLElement {
  const panels = { parameters: parametersSide(), model: editorSide(), data: dataSide(start.maxDataBytes) };
  return el("section", { className: "side", ariaLabel: "Inputs" },
    tabs("side", "Inputs", sides, () => state.side, (chosen) => { state.side = chosen; }),
    el("div", { id: "side", role: "tabpanel" }, ...Object.entries(panels).map(([name, panel]) => shownIf(() => state.side === name, panel))));
}

async function begin(): Promise<void> {
  const start = await ask<Start>("start", {});
  await open(start, fromAddress(location.hash));
  if (start.data) state.side = "data";
  const notice = box("notice", liveText(el("span", { role: "status" }), () => state.notice), button("dismiss", "Dismiss", () => { state.notice = ""; }));
  document.body.replaceChildren(live(el("div", { id: "page" }, header(start), shownIf(() => state.notice, notice), side(start), stage(), figuresSide()), (page) => {
    page.dataset.side = state.side;
    page.dataset.busy = String(Object.values(lanes).some((lane) => lane.busy));
    const title = `${outline()?.title ?? state.offer.name} – kermack`;
    if (document.title !== title) document.title = title;
  }));
  for (const listener of [request, keep, syncAll]) {
    onChange(listener);
    listener();
  }
  acceptDrops(start.maxDataBytes);
  addEventListener("focus", () => void checkFile());
  addEventListener("hashchange", (event) => void open(start, fromAddress(new URL(event.newURL).hash)));
}

begin().catch((error: unknown) => {
  document.body.replaceChildren(el("p", { className: "error" }, asRefusal(error).message));
  throw error;
});

// Turns the state into what the lanes ask for.

import { splitSetting } from "./settings";
import { among, columns, lanes, lines, nameOf, oneOf, outline, parameters, state, modelSetup, view, within } from "./state";
import type { FitSetup, Outline, Setup } from "./types";

export const phaseX = (): string => oneOf(state.settings.x, columns());
export const phaseY = (): string => oneOf(state.settings.y, columns(), outline()?.lead);
export const measure = (): string => oneOf(state.settings.measure, outline()?.measures ?? []);
export const method = (): string => oneOf(state.settings.method || (outline()?.method ?? ""), ["binomial", "gillespie"]);

export function free(): string[] {
  const names = (all: { name: string }[]): string[] => all.map((p) => p.name);
  return among(state.settings.free, names(parameters()), names(parameters().filter((p) => p.hasPrior)));
}

/** The pinned run goes on as long as the present one, or their measures could not be compared. */
const pinned = (): Setup | null => state.pinned && { ...state.pinned, to: state.settings.to };

export function viewRequest(): { view: string } {
  const { log, days, apart, perScenario, runs, by } = state.settings;
  const drawn = { ...modelSetup(), log, days, apart, lines: lines(), pinned: pinned() };
  const own = {
    curves: { ...drawn, perScenario, series: lanes.data.refusal ? null : lanes.data.answer?.series },
    rt: drawn,
    phase: { ...drawn, lines: [phaseX(), phaseY()] },
    diagram: { name: drawn.name, text: drawn.text },
    bands: { ...drawn, pinned: null, method: method(), runs: Number(runs) },
    sensitivity: { ...modelSetup(), scenarios: [within()], measure: measure(), by },
    fit: {},
  };
  return { ...own[view()], view: view() };
}

const fitSetup = (): FitSetup => ({ ...modelSetup(), scenarios: [within()], file: state.file, free: free(), by: state.settings.fitBy, log: state.settings.log });

export function startFit(): void {
  lanes.fit.clear();
  lanes.fit.want(fitSetup(), "by hand");
}

/** Whether the controls ask for another fit than the one shown. The slider of an estimated parameter only says where to start. */
export function isFitOutdated(): boolean {
  const gist = (t: FitSetup): string => JSON.stringify([t.set.filter((s) => !t.free.includes(splitSetting(s)[0])).sort(), t.scenarios, t.free, t.by, t.log]);
  return lanes.fit.answered !== null && gist(lanes.fit.answered) !== gist(fitSetup());
}

/** Says which of the address's parameters and scenarios a model lacks. */
function tellUnknown(o: Outline): void {
  const { set, scenarios } = state.settings;
  const unknown = [
    ...set.filter((setting) => !o.parameters?.some((p) => p.name === splitSetting(setting)[0])),
    ...scenarios.filter((name) => !o.scenarios.includes(name)),
  ];
  if (unknown.length > 0) state.notice = `${state.notice} The model has nothing for this part of the address: ${unknown.join(", ")}.`.trim();
}

/** Takes a text as the one that runs. A value that the text has just changed wins over its slider. */
export function adopt(text: string, next: Outline): void {
  const declared = (o: Outline, name: string): number | undefined => o.parameters?.find((p) => p.name === name)?.value;
  const before = outline() ?? next;
  if (!state.good) tellUnknown(next);
  state.settings.set = state.settings.set.filter((setting) => {
    const [name] = splitSetting(setting);
    return declared(next, name) !== undefined && declared(next, name) === declared(before, name);
  });
  state.good = { text, outline: next };
  lanes.fit.clear();
}

let filesSeen = 0;

/** Says that the data are others now, so that nothing drawn from the old ones stays. */
export function dataChanged(isAnotherFile: boolean): void {
  lanes.fit.clear();
  if (isAnotherFile) {
    filesSeen++;
    lanes.data.clear();
  }
}

let lastView = "";

export function request(): void {
  lanes.outline.want({ name: nameOf(state.text), text: state.text });
  const { answer, answered } = lanes.outline;
  if (answer && answered && answer !== outline()) adopt(answered.text, answer);
  if (!state.good) return;

  const present = { ...modelSetup(), pinned: pinned() };
  if (view() !== lastView) lanes.view.clear();
  lastView = view();
  if (view() !== "fit") lanes.view.want(viewRequest());
  lanes.measures.want(present);
  lanes.analysis.want(present);
  if (state.file) {
    const { name, text } = present;
    const bearing = text.match(/^\s*(observe|group)\b.*/gm); // so that other edits do not send the file again
    lanes.data.want({ name, text, file: state.file }, JSON.stringify([filesSeen, bearing, state.file.selection]));
  }
}

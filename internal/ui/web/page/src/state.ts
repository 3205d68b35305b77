// All that the page knows. Whatever alters it does so within change.

import { Lane } from "./lane";
import { defaults, splitSetting, type View } from "./settings";
import type { DataFile, DataSheet, Figures, FitSetup, Fitted, Offer, Outline, Parameter, ViewResponse, Setup } from "./types";

export const sides = { parameters: "Parameters", model: "Edit model", data: "Data" };

/** Follows the name of a pinned scenario in the server's answers. */
export const pinnedMark = " (pinned)";

export const state = {
  offer: { name: "", key: "", text: "", data: null } as Offer,
  settings: defaults(),
  side: "parameters" as keyof typeof sides,
  /** The text in the editor. */
  text: "",
  /** The last text that had no error, which is the one that runs. */
  good: null as { text: string; outline: Outline } | null,
  pinned: null as Setup | null,
  file: null as DataFile | null,
  /** Something that the user should know, until it is dismissed. */
  notice: "",
};

const listeners: (() => void)[] = [];

export function onChange(listener: () => void): void {
  listeners.push(listener);
}

export function change(act?: () => void): void {
  act?.();
  for (const listener of listeners) listener();
}

export const lanes = {
  outline: new Lane<Outline, { name: string; text: string }>("outline", change),
  view: new Lane<ViewResponse, { view: string }>("view", change),
  measures: new Lane<Figures>("measures", change, 20),
  analysis: new Lane<Figures>("analysis", change, 40),
  data: new Lane<DataSheet>("data", change),
  fit: new Lane<Fitted, FitSetup>("fit", change),
};

export const view = (): View => state.settings.view as View;
export const outline = (): Outline | undefined => state.good?.outline;
export const parameters = (): Parameter[] => outline()?.parameters ?? [];
export const isEdited = (): boolean => state.text !== state.offer.text;

/** What a command calls a text. An edited one has a name of its own, so that it cannot pass for the original. */
export function nameOf(text: string): string {
  return text === state.offer.text ? state.offer.name : state.offer.name.replace(/(\.epi)?$/, "-edited.epi");
}

/** Those of the chosen names that the model has, in its order, or else the usual ones. */
export function among(chosen: string[], all: string[], usual: string[]): string[] {
  const kept = all.filter((name) => chosen.includes(name));
  return kept.length > 0 ? kept : usual;
}

export function oneOf(chosen: string, all: string[], usual = all[0] ?? ""): string {
  return all.includes(chosen) ? chosen : usual;
}

export const columns = (): string[] => [outline()?.states ?? [], outline()?.flows ?? [], outline()?.lets ?? []].flat();
export const scenarios = (): string[] => among(state.settings.scenarios, outline()?.scenarios ?? [], ["base"]);
export const lines = (): string[] => among(state.settings.lines, columns(), outline()?.states ?? []);

/** The scenario of a question that takes only one. */
export const within = (): string => oneOf(state.settings.within, outline()?.scenarios ?? [], scenarios()[0]);
export const takesOneScenario = (): boolean => view() === "sensitivity" || view() === "fit";

export function valueSet(name: string, set = state.settings.set): string | undefined {
  return set.map(splitSetting).find(([other]) => other === name)?.[1];
}

/** Gives a parameter a value, or with none the model's own. */
export function setValue(name: string, value?: string): void {
  state.settings.set = state.settings.set.filter((setting) => splitSetting(setting)[0] !== name);
  if (value !== undefined) state.settings.set.push(`${name}=${value}`);
}

export function modelSetup(): Setup {
  const { set, to, seed } = state.settings;
  const text = state.good?.text ?? "";
  return { name: nameOf(text), text, set: [...set], scenarios: scenarios(), to, seed: Number(seed) };
}

// What survives a reload: the settings in the address, and the rest in the browser's storage.

import { post } from "./api";
import { dataOf, readDraft, saveDraft } from "./draft";
import { acceptText, dataChanged } from "./requests";
import { toAddress, type Settings } from "./settings";
import { change, nameOf, queries, state } from "./state";
import type { ModelFile, Outline, StartResponse } from "./types";

/** Tells the edits of a model apart, in an address that has no room for them. It is empty if there are none. */
function editHash(modelFile: ModelFile, text: string): string {
  if (text === modelFile.text) return "";
  return (new TextEncoder().encode(text).reduce((hash, byte) => Math.imul(hash ^ byte, 16777619), 2166136261) >>> 0).toString(36); // FNV-1a
}

const asInEditor = (text: string): string => text.replace(/\r\n?/g, "\n");

let addressTimer = 0;

export function saveSession(): void {
  saveDraft();
  // Browsers limit how often the address may change.
  clearTimeout(addressTimer);
  addressTimer = setTimeout(() => {
    history.replaceState(null, "", toAddress({ ...state.settings, edit: editHash(state.modelFile, state.lastValid?.text ?? state.text) }));
  }, 100);
}

/** Says if the model's file was saved anew, since the commands shown would then give other figures than the page. */
export async function checkFile(): Promise<void> {
  const { modelFile } = state;
  if (modelFile.key === modelFile.name) return; // an example
  const start = await post<StartResponse>("start", {}).catch(() => null);
  if (!start || start.models.some((model) => model.key === modelFile.key && asInEditor(model.text) === modelFile.text)) return;
  change(() => { state.notice = `${modelFile.name} has changed, or is no longer served: reload the page.`; });
}

/** Opens the model that some settings name, as it was left. */
export async function openModel(start: StartResponse, settings: Settings): Promise<void> {
  const named = (name: string): ModelFile | undefined => start.models.find((model) => model.name === name);
  const modelFile = named(settings.model) ?? named(start.served) ?? state.modelFile;
  const isAnother = settings.model !== "" && settings.model !== modelFile.name;
  const notices = isAnother ? [`This address is for ${settings.model}, which is not served here: these are its settings on ${modelFile.name}.`] : [];
  modelFile.text = asInEditor(modelFile.text);
  if (modelFile.name === start.served) modelFile.data = start.data ?? modelFile.data;
  const draft = readDraft(modelFile);
  const edits = draft && draft.text !== draft.original ? draft : null;
  if (edits && edits.original !== modelFile.text && edits.text !== modelFile.text) {
    notices.push(`${modelFile.name} has changed since you edited it here. This is your version; “Discard edits” loads the other.`);
  } else if (settings.edit !== editHash(modelFile, edits?.good ?? modelFile.text)) {
    notices.push(settings.edit === ""
      ? `This is ${modelFile.name} with your earlier edits; “Discard edits” loads the original.`
      : `This address was made with edits of ${modelFile.name} that are not here, so the figures may differ. Drop the edited model's file on this page, and open the address again.`);
  }
  // A text that was left broken comes back with its last good chart.
  const validText = edits && edits.good !== edits.text ? edits.good : null;
  const validOutline = validText === null ? null : await post<Outline>("outline", { name: nameOf(validText), text: validText }).catch(() => null);
  change(() => {
    for (const query of Object.values(queries)) query.clear();
    state.modelFile = modelFile;
    state.settings = { ...settings, model: modelFile.name };
    state.text = edits?.text ?? modelFile.text;
    state.lastValid = null;
    state.pinned = draft?.pinned ?? null;
    state.file = dataOf(modelFile, draft);
    state.notice = notices.join(" ");
    dataChanged(true);
    if (validText !== null && validOutline) acceptText(validText, validOutline);
  });
}

// What survives a reload: the settings in the address, and the rest in the browser's storage.

import { ask } from "./api";
import { dataOf, keepDraft, readDraft } from "./draft";
import { adopt, dataChanged } from "./requests";
import { toAddress, type Settings } from "./settings";
import { change, lanes, nameOf, state } from "./state";
import type { Offer, Outline, Start } from "./types";

/** Tells the edits of a model apart, in an address that has no room for them. It is empty if there are none. */
function editMark(offer: Offer, text: string): string {
  if (text === offer.text) return "";
  return (new TextEncoder().encode(text).reduce((hash, byte) => Math.imul(hash ^ byte, 16777619), 2166136261) >>> 0).toString(36); // FNV-1a
}

const asInEditor = (text: string): string => text.replace(/\r\n?/g, "\n");

let addressTimer = 0;

export function keep(): void {
  keepDraft();
  // Browsers limit how often the address may change.
  clearTimeout(addressTimer);
  addressTimer = setTimeout(() => {
    history.replaceState(null, "", toAddress({ ...state.settings, edit: editMark(state.offer, state.good?.text ?? state.text) }));
  }, 100);
}

/** Says if the model's file was saved anew, since the commands shown would then give other figures than the page. */
export async function checkFile(): Promise<void> {
  const { offer } = state;
  if (offer.key === offer.name) return; // an example
  const start = await ask<Start>("start", {}).catch(() => null);
  if (!start || start.models.some((model) => model.key === offer.key && asInEditor(model.text) === offer.text)) return;
  change(() => { state.notice = `${offer.name} has changed, or is no longer served: reload the page.`; });
}

/** Opens the model that some settings name, as it was left. */
export async function open(start: Start, settings: Settings): Promise<void> {
  const named = (name: string): Offer | undefined => start.models.find((model) => model.name === name);
  const offer = named(settings.model) ?? named(start.served) ?? state.offer;
  const isAnother = settings.model !== "" && settings.model !== offer.name;
  const notices = isAnother ? [`This address is for ${settings.model}, which is not served here: these are its settings on ${offer.name}.`] : [];
  offer.text = asInEditor(offer.text);
  if (offer.name === start.served) offer.data = start.data ?? offer.data;
  const draft = readDraft(offer);
  const edits = draft && draft.text !== draft.original ? draft : null;
  if (edits && edits.original !== offer.text && edits.text !== offer.text) {
    notices.push(`${offer.name} has changed since you edited it here. This is your version; “Discard edits” loads the other.`);
  } else if (settings.edit !== editMark(offer, edits?.good ?? offer.text)) {
    notices.push(settings.edit === ""
      ? `This is ${offer.name} with your earlier edits; “Discard edits” loads the original.`
      : `This address was made with edits of ${offer.name} that are not here, so the figures may differ. Drop the edited model's file on this page, and open the address again.`);
  }
  // A text that was left broken comes back with its last good chart.
  const good = edits && edits.good !== edits.text ? edits.good : null;
  const goodOutline = good === null ? null : await ask<Outline>("outline", { name: nameOf(good), text: good }).catch(() => null);
  change(() => {
    for (const lane of Object.values(lanes)) lane.clear();
    state.offer = offer;
    state.settings = { ...settings, model: offer.name };
    state.text = edits?.text ?? offer.text;
    state.good = null;
    state.pinned = draft?.pinned ?? null;
    state.file = dataOf(offer, draft);
    state.notice = notices.join(" ");
    dataChanged(true);
    if (good !== null && goodOutline) adopt(good, goodOutline);
  });
}

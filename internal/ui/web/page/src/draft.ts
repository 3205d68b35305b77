// What the browser's storage keeps of each model.

import { isEdited, state } from "./state";
import type { DataFile, ModelFile, Setup } from "./types";

/** Browsers hold drafts from earlier releases, so its keys must stay. */
interface Draft {
  original: string;
  text: string;
  /** The last text that had no error. */
  good: string;
  pinned: Setup | null;
  /** Says which data came with the model. */
  given: string;
  /** It has no bytes if it is the file that came with the model. */
  file: (Omit<DataFile, "bytes"> & { bytes?: string }) | null;
}

/** The most of a data file, in base64, that is kept. A browser has room for about five million characters. */
const maxStoredLength = 1_000_000;

const given = ({ data }: ModelFile): string => JSON.stringify([data?.name, data?.selection]);

export function readDraft(modelFile: ModelFile): Draft | null {
  try {
    return JSON.parse(localStorage.getItem(modelFile.key) ?? "null") as Draft | null;
  } catch {
    return null;
  }
}

/** The data as they were left, unless the server has since been given others. */
export function dataOf(modelFile: ModelFile, draft: Draft | null): DataFile | null {
  return draft?.file && draft.given === given(modelFile) ? { bytes: modelFile.data?.bytes ?? "", ...draft.file } : modelFile.data;
}

function storedFile({ name, bytes, selection }: DataFile): Draft["file"] {
  if (bytes === state.modelFile.data?.bytes) return { name, selection };
  return bytes.length <= maxStoredLength ? { name, bytes, selection } : null;
}

let lastSaved: unknown[] = [];

export function saveDraft(): void {
  const { modelFile, text, lastValid, pinned, file } = state;
  const now = [modelFile, text, lastValid, pinned, file];
  if (now.every((value, i) => value === lastSaved[i])) return;
  lastSaved = now;
  const draft: Draft = { original: modelFile.text, text, good: lastValid?.text ?? text, pinned, given: given(modelFile), file: file && storedFile(file) };
  try {
    localStorage.setItem(modelFile.key, JSON.stringify(draft));
  } catch {
    if (isEdited()) state.notice = "This browser will not keep your edits: download the model before you leave.";
  }
}

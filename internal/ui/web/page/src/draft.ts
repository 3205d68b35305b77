// What the browser's storage keeps of each model.

import { isEdited, state } from "./state";
import type { DataFile, Offer, Setup } from "./types";

interface Draft {
  original: string;
  text: string;
  good: string;
  pinned: Setup | null;
  /** Says which data came with the model. */
  given: string;
  /** It has no bytes if it is the file that came with the model. */
  file: (Omit<DataFile, "bytes"> & { bytes?: string }) | null;
}

/** The most of a data file, in base64, that is kept. A browser has room for about five million characters. */
const mostKept = 1_000_000;

const given = ({ data }: Offer): string => JSON.stringify([data?.name, data?.selection]);

export function readDraft(offer: Offer): Draft | null {
  try {
    return JSON.parse(localStorage.getItem(offer.key) ?? "null") as Draft | null;
  } catch {
    return null;
  }
}

/** The data as they were left, unless the server has since been given others. */
export function dataOf(offer: Offer, draft: Draft | null): DataFile | null {
  return draft?.file && draft.given === given(offer) ? { bytes: offer.data?.bytes ?? "", ...draft.file } : offer.data;
}

function keptFile({ name, bytes, selection }: DataFile): Draft["file"] {
  if (bytes === state.offer.data?.bytes) return { name, selection };
  return bytes.length <= mostKept ? { name, bytes, selection } : null;
}

let kept: unknown[] = [];

export function keepDraft(): void {
  const { offer, text, good, pinned, file } = state;
  const now = [offer, text, good, pinned, file];
  if (now.every((value, i) => value === kept[i])) return;
  kept = now;
  const draft: Draft = { original: offer.text, text, good: good?.text ?? text, pinned, given: given(offer), file: file && keptFile(file) };
  try {
    localStorage.setItem(offer.key, JSON.stringify(draft));
  } catch {
    if (isEdited()) state.notice = "This browser will not keep your edits: download the model before you leave.";
  }
}

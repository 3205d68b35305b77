// Files on their way into the page and out of it.

import { el } from "./dom";
import { dataChanged } from "./requests";
import { change, state } from "./state";

export function fromBase64(text: string, type = ""): Blob {
  return new Blob([Uint8Array.from(atob(text), (char) => char.charCodeAt(0))], { type });
}

export function save(name: string, contents: Blob): void {
  const href = URL.createObjectURL(contents);
  el("a", { href, download: name.replace(/.*[/\\]/, "") }).click();
  setTimeout(() => { URL.revokeObjectURL(href); }, 60_000);
}

/** Takes a file as the data or, if it is a model, as the text. */
export function openFile(file: File | undefined, maxBytes: number): void {
  if (!file) return;
  if (file.size > maxBytes) {
    change(() => { state.notice = `${file.name} is larger than the ${String(maxBytes >> 20)} MB that the page takes.`; });
  } else if (file.name.endsWith(".epi")) {
    void file.text().then((text) => { change(() => { [state.text, state.inputTab] = [text.replace(/\r\n?/g, "\n"), "model"]; }); });
  } else {
    const reader = new FileReader();
    reader.onerror = () => { change(() => { state.notice = `${file.name} cannot be read.`; }); };
    reader.onload = () => {
      change(() => {
        state.file = { name: file.name, bytes: (reader.result as string).replace(/^[^,]*,?/, ""), selection: {} };
        [state.inputTab, state.settings.view] = ["data", "curves"];
        dataChanged(true);
      });
    };
    reader.readAsDataURL(file);
  }
}

export function acceptDrops(maxBytes: number): void {
  const watch = (type: "dragover" | "dragleave" | "drop"): void => {
    addEventListener(type, (event) => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      event.stopPropagation(); // or the editor would insert the file's text
      document.body.classList.toggle("dropping", type === "dragover");
      if (type === "drop") openFile(event.dataTransfer.files[0], maxBytes);
    }, { capture: true });
  };
  watch("dragover");
  watch("dragleave");
  watch("drop");
}

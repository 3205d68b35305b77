import { box, el } from "./dom";
import type { Bars } from "./types";

/** Draws each bar with its interval and its value. */
export function drawBars({ axis, bars }: Bars): HTMLElement {
  const all = bars ?? [];
  const ends = all.flatMap((bar) => [bar.value ?? 0, bar.low ?? 0, bar.high ?? 0]);
  const [low, high] = [Math.min(0, ...ends), Math.max(1e-9, ...ends)];
  const series = [...new Set(all.map((bar) => bar.series))];
  const coloured = (node: HTMLElement, name: string): HTMLElement => {
    node.style.color = `var(--line${String(series.indexOf(name))})`;
    return node;
  };
  const stretch = (className: string, from: number, to: number): HTMLElement => {
    const node = box(className);
    node.style.left = `${String(100 * (Math.min(from, to) - low) / (high - low))}%`;
    node.style.width = `${String(100 * Math.abs(to - from) / (high - low))}%`;
    return node;
  };
  const rows = all.map((bar, i) => {
    const isFirst = bar.label !== all[i - 1]?.label;
    const interval = bar.low !== null && bar.high !== null && stretch("interval", bar.low, bar.high);
    return box(isFirst ? "bar first" : "bar", el("span", {}, isFirst && bar.label),
      box("track", stretch("zero", 0, 0), coloured(stretch("fill", 0, bar.value ?? 0), bar.series), interval),
      el("span", {}, bar.value?.toFixed(3).replace("-0.000", "0.000") ?? "–"));
  });
  return el("figure", {}, box("heading", el("b", {}, axis)), ...rows,
    box("legend", ...series.map((name) => el("span", {}, coloured(el("i"), name), name))));
}

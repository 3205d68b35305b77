// Paints a panel within the axes that uPlot has drawn. Its own series must share one rising x,
// which data, pinned runs and a phase plane do not.

import type uPlot from "uplot";
import type { Line, Numbers, Panel } from "./types";

export interface Pen { colour: string; dash: number[] }
type Point = [x: number, y: number];

export const dark = matchMedia("(prefers-color-scheme: dark)");
const colours = new Map<string, string>();

/** A colour of the style sheet. It is remembered, because to ask for it makes the browser work out every style. */
export function themed(name: string): string {
  const key = `${name} ${String(dark.matches)}`;
  const colour = colours.get(key) ?? getComputedStyle(document.documentElement).getPropertyValue(`--${name}`);
  colours.set(key, colour);
  return colour;
}

/** Where a value lies on a panel's y axis. A logarithmic one has no place for 0. */
export function height(panel: Panel, y: number | null | undefined): number | null {
  if (y === null || y === undefined) return null;
  if (!panel.log) return y;
  return y > 0 ? Math.log10(y) : null;
}

export class Painter {
  private readonly ctx: CanvasRenderingContext2D;
  private readonly pixel = devicePixelRatio;

  constructor(private readonly plot: uPlot, private readonly panel: Panel) {
    this.ctx = plot.ctx;
  }

  paint(pens: Pen[]): void {
    const { ctx, pixel, plot: { bbox } } = this;
    ctx.save();
    ctx.beginPath();
    ctx.rect(bbox.left - 4 * pixel, bbox.top - 4 * pixel, bbox.width + 8 * pixel, bbox.height + 8 * pixel);
    ctx.clip();
    [ctx.font, ctx.textAlign, ctx.textBaseline, ctx.lineJoin] = [`${String(11 * pixel)}px system-ui, sans-serif`, "left", "top", "round"];
    this.spans();
    this.guides();
    const traces = this.panel.lines.map((line, i) => ({ line, pen: pens[i] ?? { colour: "ink", dash: [] } }));
    for (const { line, pen } of traces) this.bands(line, pen);
    for (const { line, pen } of traces.filter((t) => t.line.style !== "dots")) this.line(line, pen);
    for (const { line, pen } of traces.filter((t) => t.line.style === "dots" || t.line.style === "marked")) this.dots(this.points(line.x, line.y), pen);
    ctx.restore();
  }

  private points(xs: Numbers, ys: Numbers): (Point | null)[] {
    return xs.map((x, i) => {
      const y = height(this.panel, ys[i]);
      return x === null || y === null ? null : [this.plot.valToPos(x, "x", true), this.plot.valToPos(y, "y", true)];
    });
  }

  private trace(points: (Point | null)[]): void {
    this.ctx.beginPath();
    points.forEach((point, i) => {
      if (point && points[i - 1]) this.ctx.lineTo(...point);
      else if (point) this.ctx.moveTo(...point);
    });
  }

  private stroke(points: (Point | null)[], pen: Pen, width: number): void {
    this.trace(points);
    [this.ctx.strokeStyle, this.ctx.lineWidth] = [themed(pen.colour), width * this.pixel];
    this.ctx.setLineDash(pen.dash.map((length) => length * this.pixel));
    this.ctx.stroke();
  }

  private line(line: Line, pen: Pen): void {
    const points = this.points(line.x, line.y);
    this.stroke(points, pen, line.style === "faint" ? 0.6 : 2);
    if (line.style === "path") this.dots(points.slice(0, 1), pen);
  }

  private dots(points: (Point | null)[], pen: Pen): void {
    this.ctx.fillStyle = themed(pen.colour);
    for (const point of points.filter((p) => p !== null)) {
      this.ctx.beginPath();
      this.ctx.arc(...point, (points.length > 150 ? 1.5 : 3.2) * this.pixel, 0, 2 * Math.PI);
      this.ctx.fill();
    }
  }

  private bands(line: Line, pen: Pen): void {
    const floor = this.plot.bbox.top + this.plot.bbox.height;
    const edge = (ys: Numbers): Point[] => this.points(line.x, ys).map((point, i) => point ?? [this.plot.valToPos(line.x[i] ?? 0, "x", true), floor]);
    [this.ctx.fillStyle, this.ctx.globalAlpha] = [themed(pen.colour), 0.18];
    for (const [low, high] of line.bands ?? []) {
      this.trace([...edge(low), ...edge(high).reverse()]);
      this.ctx.fill();
    }
    this.ctx.globalAlpha = 1;
  }

  private spans(): void {
    const { left, top, width, height: tall } = this.plot.bbox;
    const labelled: string[] = [];
    const place = (t: number): number => Math.min(Math.max(this.plot.valToPos(t, "x", true), left), left + width);
    for (const span of this.panel.spans ?? []) {
      const [from, to] = [place(span.from ?? -1e300), place(span.to ?? 1e300)];
      if (from === left + width) continue;
      this.ctx.fillStyle = themed("shade");
      this.ctx.fillRect(from, top, to - from, tall);
      this.stroke([[from, top], [from, top + tall]], { colour: "rule", dash: [] }, 1);
      if (!labelled.includes(span.label) && labelled.push(span.label) <= 4) this.label(span.label, from, top + (labelled.length - 1) * 14 * this.pixel);
    }
  }

  private guides(): void {
    const { left, top, width, height: tall } = this.plot.bbox;
    const pen = { colour: "muted", dash: [4, 4] };
    for (const guide of this.panel.guides ?? []) {
      if (guide.vertical) {
        const x = this.plot.valToPos(guide.value, "x", true);
        this.stroke([[x, top], [x, top + tall]], pen, 1);
        this.label(guide.label, x, top + tall - 20 * this.pixel);
      } else {
        const y = this.plot.valToPos(height(this.panel, guide.value) ?? 0, "y", true);
        this.stroke([[left, y], [left + width, y]], pen, 1);
        this.label(guide.label, left, y);
      }
    }
  }

  private label(text: string, x: number, y: number): void {
    const { left, width } = this.plot.bbox;
    const gap = 4 * this.pixel;
    this.ctx.fillStyle = themed("muted");
    this.ctx.fillText(text, Math.max(Math.min(x + gap, left + width - this.ctx.measureText(text).width - gap), left), y + gap);
  }
}

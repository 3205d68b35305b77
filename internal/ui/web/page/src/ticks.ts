// The ticks of the axes that uPlot is not asked to work out: dates, and logarithms.

import { dateAt, daysSince, trimDigits } from "./format";

function steps(first: number, last: number, step: number): number[] {
  return Array.from({ length: Math.max(Math.floor((last - first) / step) + 1, 0) }, (_, i) => first + i * step);
}

const monthly = 15; // days between ticks, past which they fall on the first of a month

/** About so many days between low and high, on round dates. */
export function dateTicks(epoch: string, low: number, high: number, count: number): number[] {
  const wanted = (high - low) / count;
  if (wanted < monthly - 1) return steps(Math.ceil(low), high, [1, 2, 3, 7].find((days) => days >= wanted) ?? 14);
  const months = [1, 2, 3, 6].find((n) => 30.5 * n >= wanted) ?? 12 * Math.ceil(wanted / 365);
  const [first, last] = [dateAt(epoch, low).getUTCFullYear(), dateAt(epoch, high).getUTCFullYear()];
  return steps(0, 12 * (last - first + 1), months).map((month) => daysSince(epoch, Date.UTC(first, month))).filter((t) => t >= low && t <= high);
}

export function dateLabels(epoch: string, ticks: number[]): string[] {
  const inMonths = (ticks[1] ?? Infinity) - (ticks[0] ?? 0) > monthly;
  const form: Intl.DateTimeFormatOptions = inMonths ? { month: "short", year: "numeric" } : { day: "numeric", month: "short" };
  return ticks.map((t) => dateAt(epoch, t).toLocaleDateString("en-GB", { ...form, timeZone: "UTC" }));
}

/** Whole powers of ten between two logarithms. */
export function logTicks(low: number, high: number, count: number): number[] {
  return steps(Math.ceil(low), high, Math.ceil((high - low) / count));
}

export function numberLabel(x: number): string {
  const size = Math.abs(x);
  if (size >= 1e12 || size !== 0 && size < 1e-4) return Number(trimDigits(x)).toExponential();
  if (size >= 1e6) return `${trimDigits(x / 1e6)}M`;
  return Number(trimDigits(x)).toLocaleString("en-US", { maximumFractionDigits: 10 });
}

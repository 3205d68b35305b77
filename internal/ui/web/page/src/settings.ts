// The settings, and their form in the address.

export const views = {
  curves: "Curves", rt: "Rt", phase: "Phase plane", diagram: "Diagram", bands: "Chance", sensitivity: "Sensitivity", fit: "Fit",
};
export type View = keyof typeof views;

/** What is empty is left to the model. */
export function defaults() {
  return {
    model: "", edit: "", view: "curves", to: "", seed: "1",
    scenarios: [] as string[], set: [] as string[], lines: [] as string[], free: [] as string[],
    log: false, days: false, apart: false, perScenario: false,
    x: "", y: "", method: "", runs: "200", measure: "", by: "sobol", within: "", fitBy: "mle",
  };
}
export type Settings = ReturnType<typeof defaults>;

export function toAddress(settings: Settings): string {
  const usual: Record<string, unknown> = defaults();
  const query = new URLSearchParams();
  for (const [key, value] of Object.entries(settings)) {
    if (Array.isArray(value)) value.forEach((item) => { query.append(key, item); });
    else if (value !== usual[key]) query.append(key, String(value));
  }
  return `#${query.toString().replaceAll("%3D", "=")}`;
}

export function fromAddress(hash: string): Settings {
  const query = new URLSearchParams(hash.slice(1));
  const settings: Record<string, unknown> = defaults();
  for (const [key, usual] of Object.entries(settings)) {
    if (Array.isArray(usual)) settings[key] = query.getAll(key);
    else if (query.has(key)) settings[key] = typeof usual === "boolean" ? query.get(key) === "true" : query.get(key);
  }
  if (!Object.hasOwn(views, String(settings.view))) settings.view = "curves";
  return settings as Settings;
}

/** Cuts name=value. A label in the name may hold a = too. */
export function splitSetting(setting: string): [name: string, value: string] {
  const at = setting.lastIndexOf("=");
  return [setting.slice(0, at), setting.slice(at + 1)];
}

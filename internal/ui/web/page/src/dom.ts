// Elements are built from nodes and strings, never from markup, so users' text stays text.

export type Child = Node | string | false | null | undefined;
type Tag = keyof HTMLElementTagNameMap;

const present = (children: Child[]): (Node | string)[] => children.filter((child): child is Node | string => Boolean(child));

export function el<K extends Tag>(tag: K, properties: Partial<HTMLElementTagNameMap[K]> = {}, ...children: Child[]): HTMLElementTagNameMap[K] {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...present(children));
  return node;
}

export function box(className: string, ...children: Child[]): HTMLDivElement {
  return el("div", { className }, ...children);
}

const syncs = new WeakMap<Element, () => void>();

/** Has an element follow the state: sync runs now, and after every change while the element is on the page. */
export function live<T extends HTMLElement>(node: T, sync: (node: T) => void): T {
  const earlier = syncs.get(node);
  syncs.set(node, () => {
    earlier?.();
    sync(node);
  });
  node.dataset.live = "";
  sync(node);
  return node;
}

export function syncAll(): void {
  for (const node of document.querySelectorAll("[data-live]")) {
    if (node.isConnected) syncs.get(node)?.();
  }
}

/** Builds an element's children anew whenever one of the values that they rest on is another. */
export function region<T extends HTMLElement>(node: T, basis: () => unknown[], build: () => Child[]): T {
  let last: unknown[] | null = null;
  return live(node, () => {
    const now = basis();
    if (last?.length === now.length && now.every((value, i) => value === last?.[i])) return;
    const focused = node.contains(document.activeElement) ? document.activeElement?.id : "";
    last = now;
    node.replaceChildren(...present(build()));
    if (focused) document.getElementById(focused)?.focus();
  });
}

export function shownIf<T extends HTMLElement>(holds: () => unknown, node: T): T {
  return live(node, () => { node.toggleAttribute("hidden", !holds()); });
}

export function setText(node: Node, text: string): void {
  if (node.textContent !== text) node.textContent = text;
}

export function liveText<T extends HTMLElement>(node: T, text: () => string): T {
  return live(node, () => { setText(node, text()); });
}

import type { ScanResult, Severity } from "../../../result/index.js";
import { SEVERITY_LABELS } from "../../wording/conflicts.js";
import type { Fate } from "../model/shares.js";
import { h, type Child } from "./dom.js";

// What the two pictures have in common.

export const FATE_LABELS: Record<Fate, string> = { wins: "wins", open: "may win", hidden: "hidden" };

export function figure(
  { summary, conflicts }: ScanResult,
  id: string,
  title: string,
  caption: string,
  fates: Fate[],
  body: HTMLElement,
): HTMLElement {
  const isPartial =
    Object.values(summary.hidden).some((hidden) => hidden > 0) || conflicts.some(({ hiddenNames }) => hiddenNames);
  const key = (style: string, label: string): Child => h("span", {}, h("i", { class: `swatch ${style}` }), label);
  return h(
    "figure",
    { id },
    h(
      "figcaption",
      {},
      h("h2", {}, title),
      h("p", {}, caption, isPartial && " What the baseline, ignore rules or filter hide is not marked."),
    ),
    h("div", { class: "canvas" }, body),
    fates.length > 0 &&
      h(
        "p",
        { class: "legend" },
        fates.map((fate) => key(fate, fate === "open" ? "may win: the order is open" : FATE_LABELS[fate])),
        key("rest", "its other classes"),
      ),
  );
}

/** A piece of a bar, `share` of its width. The policy forbids style attributes, but not the style object. */
export function segment(style: string, share: number): Child {
  const element = h("i", { class: style });
  element.style.flexGrow = String(share * 1000);
  return share > 0 && element;
}

export function severityMark(severity: Severity): HTMLElement {
  const label = SEVERITY_LABELS[severity].toLowerCase();
  return h("span", {
    class: `mark ${severity}`,
    role: "img",
    "aria-label": label,
    title: `Its worst conflict: ${label}`,
  });
}

/** Cut at the front when it is too long, because a path ends in what matters. */
export function sourceName(label: string, path: string): HTMLElement {
  return h("span", { class: "name", title: path }, h("bdi", {}, label));
}

export function setPressed(element: Element, pressed: boolean): void {
  element.setAttribute("aria-pressed", String(pressed));
}

import { compareText, unique } from "../../../base/collections.js";
import { SEVERITIES } from "../../../result/severity.js";
import type { ResultView } from "../../result-view.js";
import { number } from "../../wording/phrases.js";
import { loadersInConflict } from "../model/tree.js";
import { severityBadge } from "../parts/findings.js";
import { button, h, type Child } from "./dom.js";
import { setPressed } from "./figure.js";
import type { FilterState } from "./state.js";

export function toolbar(view: ResultView, state: FilterState): HTMLElement {
  const { conflicts } = view.result;
  const loaders = [...loadersInConflict(view)].sort(compareText);
  const sources = unique(conflicts.flatMap((conflict) => conflict.sources));
  sources.sort((a, b) => compareText(view.label(a).toLowerCase(), view.label(b).toLowerCase()));
  return h(
    "div",
    { class: "toolbar", role: "search" },
    searchField(state),
    h("div", { class: "severities", role: "group", "aria-label": "Severity" }, severityButtons(view, state)),
    loaders.length > 1 && chooser(state, "loader", "Loader", loaders, (id) => id),
    chooser(state, "source", "Jar", sources, view.label),
  );
}

function searchField(state: FilterState): HTMLElement {
  const field = h("input", {
    type: "search",
    "aria-label": "Search",
    "aria-keyshortcuts": "/",
    placeholder: "Search classes, callers and jars  ( / )",
    spellcheck: "false",
    autocomplete: "off",
  });
  field.addEventListener("input", () => state.set({ query: field.value }));
  document.addEventListener("keydown", (event) => {
    if (event.key !== "/" || event.target === field || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    field.focus();
    field.select();
  });
  state.watch(({ query }) => {
    if (field.value !== query) field.value = query;
  });
  return field;
}

function severityButtons(view: ResultView, state: FilterState): Child {
  const counts = view.result.summary.conflicts;
  return SEVERITIES.toReversed()
    .filter((severity) => counts[severity] > 0)
    .map((severity) => {
      const toggle = (): void => {
        const { severities } = state.current;
        const others = severities.filter((one) => one !== severity);
        state.set({ severities: severities.includes(severity) ? others : [...others, severity] });
      };
      const element = button({}, toggle, severityBadge(severity), ` ${number(counts[severity])}`);
      state.watch(({ severities }) => setPressed(element, severities.includes(severity)));
      return element;
    });
}

function chooser<T extends string | number>(
  state: FilterState,
  key: "loader" | "source",
  label: string,
  values: T[],
  nameOf: (value: T) => string,
): HTMLElement {
  const options = [`Any ${label.toLowerCase()}`, ...values.map(nameOf)].map((name) => h("option", {}, name));
  const select = h("select", { "aria-label": label }, options);
  select.addEventListener("change", () => state.set({ [key]: values[select.selectedIndex - 1] ?? null, pair: null }));
  state.watch((filter) => (select.selectedIndex = 1 + values.findIndex((value) => value === filter[key])));
  return select;
}

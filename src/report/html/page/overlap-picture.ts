import type { ResultView } from "../../result-view.js";
import { number } from "../../wording/phrases.js";
import { NO_FILTER, passes } from "../model/filter.js";
import { FATES, fatesOf, overlapsOf, type Overlap } from "../model/shares.js";
import { button, fill, h, paged, type Child } from "./dom.js";
import { figure, segment, setPressed, severityMark, sourceName } from "./figure.js";
import type { FilterState } from "./state.js";

const FIRST_PAGE = 20;

/** A row for each pair of sources: two bars as long as the sources are large, which overlap by what they share. */
export function overlapPicture(view: ResultView, state: FilterState): Child {
  const overlaps = overlapsOf(view.result.conflicts);
  if (overlaps.length === 0) return false;
  const body = h("div", {});
  const buttons = new Map<Overlap, HTMLElement>();

  const row = (overlap: Overlap): HTMLElement => {
    const toggle = (): void => {
      const { loader, source, pair } = state.current;
      state.pick({ loader, source, pair: pair === overlap.pair ? null : overlap.pair });
    };
    const element = button({ class: "overlap" }, toggle, drawOverlap(view, overlap));
    setPressed(element, state.current.pair === overlap.pair);
    buttons.set(overlap, element);
    return h("li", {}, element);
  };

  let drawnFor: string | undefined;
  state.watch(({ loader, source, pair }) => {
    // Drawn again only for another scope, so that a row keeps the focus when it is clicked.
    if (drawnFor !== (drawnFor = JSON.stringify([loader, source]))) {
      const shown = overlaps.filter(
        (overlap) =>
          (source === null || overlap.pair.includes(source)) &&
          overlap.conflicts.some((conflict) => passes(view, conflict, { ...NO_FILTER, loader })),
      );
      buttons.clear();
      fill(
        body,
        shown.length > 0
          ? paged(h("ul", {}), shown, FIRST_PAGE, row)
          : h("p", { class: "empty" }, "What is selected shares no class."),
      );
    }
    for (const [overlap, element] of buttons) setPressed(element, overlap.pair === pair);
  });

  const classConflicts = view.result.conflicts.filter(({ kind }) => kind === "classes");
  const fates = FATES.filter((fate) => classConflicts.some(({ order }) => (order === "open") === (fate === "open")));
  return figure(
    view.result,
    "overlaps",
    "Which jars overlap",
    "Each bar is a jar. Two bars meet in the classes that both hold.",
    fates,
    body,
  );
}

function drawOverlap(view: ResultView, { pair, shared, severity, conflicts }: Overlap): Child {
  // The JDK's classes are not counted, so its bar fades out instead of ending.
  const isCounted = (id: number): boolean => view.source(id).classes >= shared;
  const restOf = (id: number): number => (isCounted(id) ? view.source(id).classes - shared : shared);
  const restStyle = (id: number): string => (isCounted(id) ? "rest" : "uncounted");
  const [first, second] = pair;
  const piece = (style: string, classes: number): Child =>
    segment(style, classes / (restOf(first) + shared + restOf(second)));
  // Even the first of the two loses what a third source wins. Where loaders disagree, a class has two fates.
  const sharedPieces = (id: number): Child => {
    const fates = fatesOf(id, conflicts);
    return FATES.map((fate) => piece(fate, (shared * fates[fate]) / (fates.wins + fates.open + fates.hidden)));
  };
  const line = (id: number, before: string, after: string): Child => [
    sourceName(view.label(id), view.source(id).path),
    h("span", { class: "bar" }, piece(before, restOf(first)), sharedPieces(id), piece(after, restOf(second))),
    h(
      "span",
      { class: "amount" },
      " ",
      h("b", {}, number(shared)),
      isCounted(id) && ` of ${number(view.source(id).classes)}`,
      " ",
    ),
  ];
  return [
    severityMark(severity),
    line(first, restStyle(first), "gap"),
    h("span", { class: "offscreen" }, "shared with "),
    line(second, "gap", restStyle(second)),
  ];
}

import type { LoaderInfo, LookupStepInfo } from "../../../result/index.js";
import type { ResultView } from "../../result-view.js";
import { count } from "../../wording/phrases.js";
import { FATES, standingsOf } from "../model/shares.js";
import { branchesOf, foldSteps, loadersInConflict, type Branch } from "../model/tree.js";
import { button, disclosure, h, paged, type Child } from "./dom.js";
import { figure, setPressed } from "./figure.js";
import { sourceRows, type Drawing } from "./source-rows.js";
import type { FilterState } from "./state.js";

const MAX_QUIET_LOADERS = 3;

/** The loaders as a tree, each with its steps and sources in lookup order. What has no conflict is folded. */
export function loaderPicture(view: ResultView, state: FilterState): HTMLElement {
  const standings = standingsOf(view.result.conflicts);
  const fates = FATES.filter((fate) => [...standings.values()].some((standing) => standing[fate] > 0));
  const involved = loadersInConflict(view);
  const tree = drawBranches({ view, state, standings, involved }, branchesOf(view, involved));
  const caption = "Each loader takes its steps from the top, and the first copy found wins.";
  return figure(view.result, "loaders", "Where classes load from", caption, fates, tree);
}

function drawBranches(drawing: Drawing, branches: Branch[]): HTMLElement {
  const quiet = branches.filter(({ matters }) => !matters);
  const folds = quiet.length > MAX_QUIET_LOADERS;
  const draw = (branch: Branch): HTMLElement => drawBranch(drawing, branch);
  const folded = (): Child => paged(h("ul", { class: "branches" }), quiet, 50, draw);
  return h(
    "ul",
    { class: "branches" },
    (folds ? branches.filter(({ matters }) => matters) : branches).map(draw),
    folds && h("li", {}, disclosure({ class: "fold" }, count(quiet.length, "other loader"), folded)),
  );
}

function drawBranch(drawing: Drawing, { loader, inConflict, children }: Branch): HTMLElement {
  const title = [h("b", {}, loader.id), " ", h("span", { class: "faint" }, loader.description)];
  const steps = (): Child => drawSteps(drawing, loader);
  const box = inConflict
    ? h("div", { class: "loader" }, loaderButton(drawing.state, loader.id, title), steps())
    : disclosure({ class: "loader", open: loader.role === "application" }, title, steps);
  return h("li", {}, box, children.length > 0 && drawBranches(drawing, children));
}

function loaderButton(state: FilterState, id: string, title: Child): HTMLElement {
  const toggle = (): void => state.pick({ loader: state.current.loader === id ? null : id });
  const element = button({ class: "loader-name" }, toggle, title);
  state.watch(({ loader }) => setPressed(element, loader === id));
  return element;
}

function drawSteps(drawing: Drawing, loader: LoaderInfo): HTMLElement {
  const item = (step: LookupStepInfo): HTMLElement => h("li", {}, drawStep(drawing, step));
  const fold = (run: LookupStepInfo[]): HTMLElement => {
    const summary = `asks ${count(new Set(run.map((step) => step.loader)).size, "loader")}`;
    return h(
      "li",
      {},
      disclosure({ class: "fold" }, summary, () => paged(h("ul", {}), run, 50, item)),
    );
  };
  const lines = foldSteps(loader, drawing.involved);
  return h(
    "ol",
    { class: "steps" },
    lines.map((line) => (Array.isArray(line) ? fold(line) : item(line))),
  );
}

function drawStep(drawing: Drawing, { loader, sources, rule, filtered }: LookupStepInfo): Child {
  const orders = new Set(sources.map((id) => drawing.view.source(id).order));
  const remarks = [
    rule,
    filtered && "some names only",
    orders.has("open") && "? = any order",
    orders.has("assumed") && "order assumed",
  ].filter((remark) => remark !== false && remark !== "");
  const action = loader === null ? "looks in its sources" : ["asks ", h("b", {}, loader)];
  const text = [action, " ", h("span", { class: "faint" }, `· ${remarks.join("; ")}`)];
  return [h("p", {}, text), sources.length > 0 && sourceRows(drawing, sources)];
}

import type { LoaderInfo, LookupStepInfo } from "../../../result/index.js";
import type { ResultView } from "../../result-view.js";
import { count, list } from "../../wording/phrases.js";
import { FATES, standingsOf } from "../model/shares.js";
import { branchesOf, stepRunsOf, type Branch } from "../model/tree.js";
import { button, disclosure, h, paged, type Child } from "./dom.js";
import { figure, setPressed } from "./figure.js";
import { sourceRows, type Drawing } from "./source-rows.js";
import type { FilterState } from "./state.js";

const MAX_QUIET_LOADERS = 3;
const MAX_LOADERS_NAMED = 3;

/** The loaders as a tree, each with its steps and sources in lookup order. What has no conflict is folded. */
export function loaderPicture(view: ResultView, state: FilterState): HTMLElement {
  const standings = standingsOf(view.result.conflicts);
  const fates = FATES.filter((fate) => [...standings.values()].some((standing) => standing[fate] > 0));
  const tree = drawBranches({ view, state, standings }, branchesOf(view));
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
  return h(
    "ol",
    { class: "steps" },
    stepRunsOf(loader).map((run) => h("li", {}, drawStep(drawing, run))),
  );
}

function drawStep(drawing: Drawing, run: [LookupStepInfo, ...LookupStepInfo[]]): Child {
  const [{ sources, rule, filtered }] = run;
  const asked = run.flatMap(({ loader }) => loader ?? []);
  const orders = new Set(sources.map((id) => drawing.view.source(id).order));
  const remarks = [
    rule,
    filtered && "some names only",
    orders.has("open") && "? = any order",
    orders.has("assumed") && "order assumed",
  ].filter((remark) => remark !== false && remark !== "");
  const action = asked.length > 0 ? ["asks ", h("b", {}, list(asked, MAX_LOADERS_NAMED))] : "looks in its sources";
  const text = [action, " ", h("span", { class: "faint" }, `· ${remarks.join("; ")}`)];
  if (asked.length > MAX_LOADERS_NAMED) return disclosure({}, text, () => h("p", { class: "faint" }, list(asked)));
  return [h("p", {}, text), sources.length > 0 && sourceRows(drawing, sources)];
}

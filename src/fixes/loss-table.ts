import { getOrCreate, perObject } from "../base/collections.js";
import type { Source } from "../classpath/source.js";
import type { Contents } from "../index/contents.js";
import type { Loader } from "../loaders/loader.js";
import { isRoutineResource } from "../checks/duplicates/resources.js";
import { haveSameSources, type Copy, type ClassLookup } from "../jvm/class-lookup.js";

/** The classes of one package that the same sources have: a removal loses all of them or none. */
interface Cohort {
  sample: string;
  positions: number[];
}

const UNSHARED: readonly Copy[] = [];

/** Which classes and resources of a source a view would no longer find. */
export class LossTable {
  private readonly cohorts = new Map<Loader, Map<Source, Cohort[]>>();
  private readonly counts = perObject<ClassLookup, Map<Source, Map<Loader, number>>>(() => new Map());

  constructor(private readonly lookup: ClassLookup) {}

  lostClasses(view: Loader, source: Source, after: ClassLookup, before = this.lookup): string[] {
    const contents = this.lookup.index.contentsOf(source.store);
    return this.lostCohorts(view, source, after, before).flatMap((lost) => lost.map((one) => contents.nameAt(one)));
  }

  countLost(view: Loader, source: Source, after: ClassLookup): number {
    const byView = getOrCreate(this.counts(after), source, () => new Map<Loader, number>());
    return getOrCreate(byView, view, () =>
      this.lostCohorts(view, source, after).reduce((sum, { length }) => sum + length, 0),
    );
  }

  /** Routine files aside. */
  lostResources(view: Loader, source: Source, after: ClassLookup): string[] {
    const resources = after.resources;
    return resources.index
      .contentsOf(source.store)
      .names.filter((path) => !isRoutineResource(path) && !resources.find(view, path));
  }

  /** As positions in the source's store. */
  private lostCohorts(view: Loader, source: Source, after: ClassLookup, before = this.lookup): number[][] {
    const contents = this.lookup.index.contentsOf(source.store);
    const cohorts = this.cohortsOf(view, source);
    const isLost = (name: string): boolean =>
      !after.find(view, name) && !!this.lookup.find(view, name) && !!before.find(view, name);
    return after.edit.steps.size > 0
      ? cohorts.map(({ positions }) => positions.filter((position) => isLost(contents.nameAt(position))))
      : cohorts.filter(({ sample }) => isLost(sample)).map(({ positions }) => positions);
  }

  private cohortsOf(view: Loader, source: Source): Cohort[] {
    const known = getOrCreate(this.cohorts, view, () => new Map<Source, Cohort[]>());
    const contents = this.lookup.index.contentsOf(source.store);
    // Filters and owners go by package.
    return getOrCreate(known, source, () =>
      [...contents.packages].flatMap((name) => this.cohortsIn(view, contents, name)),
    );
  }

  private cohortsIn(view: Loader, contents: Contents, packageName: string): Cohort[] {
    const { lookup } = this;
    const cohorts: (Cohort & { copies: readonly Copy[] })[] = [];
    for (const position of contents.positionsIn(packageName)) {
      const sample = contents.nameAt(position);
      if (sample.endsWith("package-info")) continue;
      // Most classes are in one store, and need no lookup.
      const copies = lookup.index.isShared(contents.first + position) ? lookup.copies(view, sample) : UNSHARED;
      const cohort = cohorts.findLast((one) => haveSameSources(one.copies, copies));
      if (cohort) cohort.positions.push(position);
      else cohorts.push({ sample, positions: [position], copies });
    }
    return cohorts;
  }
}

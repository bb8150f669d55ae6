import { Projection } from "../absorb/projection.js";
import { indices } from "../arrays.js";
import type { Dimension, Link } from "../dependence/dependence.js";
import { dependenceOf } from "../dependence/dimensions.js";
import type { Arena, Vector } from "../engine/arena.js";
import { Grouping } from "../engine/grouping.js";
import { orthonormalise } from "../engine/orthonormalise.js";
import type { Columns } from "../formula/columns.js";
import { type Recipe, SPARSE_DENSITY } from "../formula/columns.js";
import type { Dataset } from "../formula/dataset.js";
import { requireRoom } from "../limits.js";
import type { Sample } from "../sample/sample.js";
import { ColumnSource } from "./column-source.js";
import { hasDummiesOf } from "./group-dummies.js";
import { holdsLargeIntegers, type Measures, measuresOf } from "./measures.js";
import { Screens } from "./screens.js";

/** A column with less than this share of its centred norm left has been explained away. */
export const EXPLAINED = 1e-6;
/** As in R's least squares. */
export const RANK_TOLERANCE = 1e-7;
/** For a column with no rounding in it, such as the square of a date that was computed beforehand. */
const EXACT_TOLERANCE = 1e-11;

export interface DroppedColumn {
  name: string;
  /** `absorbed`: the absorbed effects or the kept columns explain it. */
  reason: "constant" | "absorbed";
}

/** An outcome, a treatment or the like: weighted and projected, in its own units. */
export interface Target {
  name: string;
  /** The column as it was given. */
  recipe: Recipe;
  vector: Vector;
  mean: number;
  /** Zero for a constant. */
  centredNorm: number;
  /** After the projection. */
  norm: number;
}

/** The candidate controls, weighted and with the effects and kept columns projected out. They are made on demand. */
export class Design {
  readonly sample: Sample;
  readonly dataset: Dataset;
  readonly projection: Projection;
  readonly source: ColumnSource;
  /** By id, dropped columns included. */
  readonly names: readonly string[];
  readonly measures: Measures;
  /** By id: with no more than this left of it, a column adds nothing to a regression. */
  readonly rankFloors: Float64Array;
  /** The ids that were not dropped. */
  readonly candidates: readonly number[];
  readonly dropped: DroppedColumn[] = [];
  readonly keptNames: readonly string[];
  /** Orthonormal, so as many as their rank. */
  readonly keptBasis: readonly Vector[];
  /** The cluster dimensions, then any link. */
  readonly dimensions: readonly Dimension[];
  readonly link?: Link;
  /** Of the link's kernel in the engine, or zero. */
  readonly linkAddress: number;
  /** The groups of each dimension, in the engine. */
  readonly clusters: readonly Grouping[];
  /** The cluster dimensions, and the factors of a link, whose dummies are among the candidates. */
  readonly dummiedClusters: readonly string[];
  readonly screens: Screens;
  /** Whether its columns, all dense, are written out once, for one pool of lassos and then the final regression. */
  readonly isWhole: boolean;

  /**
   * An `owned` design copies what it needs, and no longer reads the caller's arrays. One that no lasso will screen
   * makes no 16-bit copies, and writes its dense columns out for the regression.
   */
  constructor(arena: Arena, dataset: Dataset, { owned = false, screened = true, whole = false } = {}) {
    const { controls, keep } = dataset;
    const { sample, dimensions } = dependenceOf(arena.engine, dataset.sample);
    this.dataset = dataset;
    this.isWhole = whole;
    this.sample = sample;
    this.names = controls.names;
    this.projection = new Projection(arena, sample.n, sample.absorbed, sample.weights);
    this.dimensions = dimensions;
    this.link = dimensions.at(-1)?.link;
    this.linkAddress = this.link?.load(arena) ?? 0;
    this.clusters = this.dimensions.map(({ groups }) => new Grouping(arena, this.projection.heldAs(groups)));

    [this.keptNames, this.keptBasis] = this.keptColumns(arena, keep);
    this.projection.keep(this.keptBasis);

    this.source = new ColumnSource(arena, this.projection, controls.recipes, owned, whole);
    this.screens = new Screens(arena, this.source, (id) => this.isSparse(id), screened && !whole);
    this.measures = measuresOf(this.source, controls);
    const { means, centredNorms, norms } = this.measures;
    this.rankFloors = new Float64Array(norms.length);
    const candidates: number[] = [];
    for (let id = 0; id < norms.length; id++) {
      this.rankFloors[id] = this.rankFloor(controls.recipes[id], means[id], centredNorms[id]);
      if (this.survives(controls.names[id], centredNorms[id], norms[id])) candidates.push(id);
    }
    this.candidates = candidates;
    const factors = [...sample.clusters, ...(this.link?.factors ?? [])];
    this.dummiedClusters = [...new Set(factors.filter((groups) => hasDummiesOf(this, groups)).map(({ name }) => name))];
  }

  isSparse(id: number): boolean {
    const rows = this.source.recipes[id]?.rows;
    return rows !== undefined && rows.length <= SPARSE_DENSITY * this.sample.n;
  }

  /** Writes out further columns, projected like the controls. */
  targets(arena: Arena, columns: Columns): Target[] {
    const count = columns.names.length;
    const mend = "Absorb a factor with many levels instead of keeping it.";
    requireRoom(8 * this.sample.n * count, `Writing out ${count} columns`, mend);
    const vectors = columns.names.map(() => arena.blank(this.sample.n));
    return arena.scope((scratch) => {
      const source = new ColumnSource(scratch, this.projection, columns.recipes);
      source.build(indices(count), vectors);
      const { means, centredNorms, norms } = measuresOf(source, columns);
      return columns.names.map((name, id) => ({
        name,
        recipe: columns.recipes[id],
        vector: vectors[id],
        mean: means[id],
        centredNorm: centredNorms[id],
        norm: norms[id],
      }));
    });
  }

  private keptColumns(arena: Arena, keep: Columns): [names: string[], basis: Vector[]] {
    const kept = this.targets(arena, keep)
      .map((target, id) => ({ ...target, id }))
      .filter(({ name, centredNorm, norm }) => this.survives(name, centredNorm, norm));
    const floors = kept.map((target) => this.rankFloor(keep.recipes[target.id], target.mean, target.centredNorm));
    const independent = new Set(
      orthonormalise(
        kept.map(({ vector }) => vector),
        floors,
      ),
    );
    const names: string[] = [];
    kept.forEach(({ name, id }, at) => {
      if (independent.has(at) || keep.lastLevels?.has(id)) names.push(name);
      else this.dropped.push({ name, reason: "absorbed" });
    });
    return [names, [...independent].map((at) => kept[at].vector)];
  }

  private rankFloor(recipe: Recipe, mean: number, centredNorm: number): number {
    // Several absorbed effects are projected out by iteration, which leaves more than rounding behind.
    const isExact = this.projection.onlyDemeans && holdsLargeIntegers(recipe, mean, centredNorm, this.sample.n);
    return (isExact ? EXACT_TOLERANCE : RANK_TOLERANCE) * centredNorm;
  }

  private survives(name: string, centredNorm: number, norm: number): boolean {
    if (centredNorm > 0 && norm >= EXPLAINED * centredNorm) return true;
    this.dropped.push({ name, reason: centredNorm > 0 ? "absorbed" : "constant" });
    return false;
  }
}

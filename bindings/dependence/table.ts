import type { Engine } from "../engine/engine.js";
import { DataError } from "../errors.js";
import type { LinkColumns, LinkName } from "../sample/link.js";
import { isNested } from "../sample/partition.js";
import type { Sample } from "../sample/sample.js";
import { clusteredBy, clusters } from "./clusters.js";
import type { DependenceKind, Dimension, LinkKind } from "./dependence.js";
import type { Dependence, EnabledLink } from "./dimensions.js";
import { dyads } from "./dyads.js";
import { serial } from "./serial.js";
import { spatial } from "./spatial.js";

export const LINKS: Record<LinkName, LinkKind> = { dyads, serial, spatial };

/** By the name of the option. */
export const DEPENDENCES = { cluster: clusters, dyads, serial, spatial } satisfies Record<
  "cluster" | LinkName,
  DependenceKind
>;

/** Designs that differ only in their weights or columns share one search for neighbours. */
const known = new WeakMap<LinkColumns, { engine: Engine; dimension: Dimension }>();

/** Every dataset that may have a link passes through this before it becomes a design. */
export function enableLink<Data extends { sample: Sample }>(dataset: Data): Data {
  const { link } = dataset.sample;
  if (link) (link as EnabledLink).dependenceOf = linkedDependence;
  return dataset;
}

/** The sample comes back without the clusters that the link's sites cover. */
function linkedDependence(engine: Engine, given: Sample, link: LinkColumns): Dependence {
  const found = known.get(link);
  const dimension = found?.engine === engine ? found.dimension : linkDimension(engine, link, given);
  known.set(link, { engine, dimension });
  const kept = given.clusters.filter((groups) => !isNested(groups, dimension.groups));
  const dropped = given.clusters.flatMap((groups) =>
    kept.includes(groups) ? [] : [{ name: groups.name, nestedIn: dimension.name }],
  );
  return {
    sample: { ...given, clusters: kept, droppedClusters: [...given.droppedClusters, ...dropped] },
    dimensions: [...kept.map(clusteredBy), dimension],
  };
}

function linkDimension(engine: Engine, link: LinkColumns, sample: Sample): Dimension {
  const name = `${link.kind}(${link.columns.map((column) => column.name).join(", ")})`;
  const dimension = LINKS[link.kind].dimension(engine, { ...link, name }, sample);
  if (dimension.groups.count > 1 && dimension.clusters >= 2) return dimension;
  throw new DataError(
    "one-cluster",
    `${name} has too few ${LINKS[link.kind].site}s in the rows used: an error needs two or more independent ones.`,
  );
}

// The methods that are the same for every kind of link.
import { indexOfMax } from "../arrays.js";
import { groupAgainstRest } from "./cover.js";
import type { Link } from "./dependence.js";
import { isPositiveDefinite, larger } from "./larger.js";

const FEW_CLUSTERS = 10;

/** `site` says what the sites are, in the singular. */
export function linkMethods(site: string): Pick<Link, "allWarnings" | "heaviestNode" | "repaired"> {
  return {
    allWarnings(this: Link, { name, sites, clusters }, { droppedClusters }, isJackknife) {
      const warnings = this.warnings.map((warning) => ({ ...warning }));
      for (const dropped of droppedClusters.filter(({ nestedIn }) => nestedIn === name)) {
        const message = `Each cluster of ${dropped.name} lies within one ${site}, so ${name} covers it.`;
        warnings.push({ code: "nested-clusters", message });
      }
      // The jackknife's t allows for a wide kernel, and a sandwich's does not.
      const count = isJackknife ? Math.min(sites, this.sandwichClusters) : clusters;
      const message = `${name} is worth only ${+clusters.toFixed(1)} independent clusters. Robust errors are unreliable with fewer than ${FEW_CLUSTERS}.`;
      return count < FEW_CLUSTERS ? [...warnings, { code: "few-clusters", message }] : warnings;
    },
    heaviestNode(this: Link, leverages) {
      if (!this.cover || this.cover.slides) return undefined;
      const byNode = this.cover.sumsOf(leverages);
      const node = indexOfMax(byNode);
      return [groupAgainstRest(this.cover, node), Float64Array.of(byNode[node], 0)];
    },
    repaired: (arena, matrix, floor, isJackknife) =>
      !isJackknife && isPositiveDefinite(arena, matrix) ? matrix : larger(arena, matrix, floor),
  };
}

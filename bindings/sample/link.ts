// The columns that put each row at a site: a pair of nodes, a period or a place. dependence/ gives them their meaning.
import { checkedNumber, wholeNumber } from "../checks.js";
import { UsageError } from "../errors.js";
import { type Column, isFactor, pickRows } from "../table/column.js";

export const LINK_NAMES = ["dyads", "serial", "spatial"] as const;
export type LinkName = (typeof LINK_NAMES)[number];

/** What each link's option names, and the option that says how far it reaches. */
const LINK_OPTIONS: Record<LinkName, { columns: number; wanted: string; reach: string }> = {
  dyads: { columns: 2, wanted: "two different columns, such as exporter,importer", reach: "" },
  serial: { columns: 1, wanted: "one column of times", reach: "lags" },
  spatial: { columns: 2, wanted: "two different columns: latitude, then longitude", reach: "cutoff" },
};

export interface Reach {
  /** With `serial`: how many periods apart errors may be correlated. Of m periods, ⌊√m⌋ − 1, and for `cgm` ⌊m^¼⌋. */
  lags?: number;
  /** With `spatial`, which needs it: the distance in kilometres within which errors may be correlated. */
  cutoff?: number;
}

export const LINK_KEYS = [...LINK_NAMES, "lags", "cutoff"] as const;

type NamedColumn = { name: string; column: Column };

export interface LinkColumns extends Reach {
  kind: LinkName;
  columns: readonly NamedColumn[];
}

type LinkOptions = Partial<Record<LinkName, unknown>> & Reach;

/** The link that the options name, if any. Throws if they are wrong whatever the data. */
export function namedLink(options: LinkOptions): LinkName | undefined {
  const [kind, second] = LINK_NAMES.filter((name) => options[name] !== undefined);
  if (second) {
    throw new UsageError(
      "unsupported-combination",
      `Give one link, not both ${kind} and ${second}. Clusters can stand beside either.`,
    );
  }
  for (const name of LINK_NAMES) {
    const { reach } = LINK_OPTIONS[name];
    if (name !== kind && options[reach as keyof Reach] !== undefined)
      throw new UsageError("missing-option", `${reach} belongs to the option ${name}. Give that too.`);
  }
  if (options.lags !== undefined) wholeNumber("lags", options.lags, 0);
  if (options.spatial === undefined) return kind;
  if (options.cutoff === undefined)
    throw new UsageError(
      "missing-option",
      "spatial needs a cutoff: the kilometres within which errors may be correlated.",
    );
  checkedNumber("cutoff", options.cutoff, "a positive number of kilometres", (km) => km > 0);
  return kind;
}

/** The link of these options. `read` gives the columns of the option that names it. */
export function readLink(options: LinkOptions, read: (kind: LinkName) => NamedColumn[]): LinkColumns | undefined {
  const kind = namedLink(options);
  if (!kind) return undefined;
  const columns = read(kind);
  const { columns: count, wanted } = LINK_OPTIONS[kind];
  if (columns.length !== count || columns[0].name === columns[1]?.name)
    throw new UsageError("bad-option", `${kind} takes ${wanted}.`);
  return { kind, columns, lags: options.lags, cutoff: options.cutoff };
}

/** A copy on some of its rows. The sites are found from it anew, so any subset of a sample can have its own. */
export function linkOnRows(link: LinkColumns | undefined, rows: Int32Array): LinkColumns | undefined {
  const pick = ({ name, column }: NamedColumn): NamedColumn => ({
    name,
    column: isFactor(column) ? { ...column, codes: rows.map((row) => column.codes[row]) } : pickRows(column, rows),
  });
  return link && { ...link, columns: link.columns.map(pick) };
}

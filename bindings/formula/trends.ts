// Absorbed effects as fixest writes them: state[year] is an intercept and a slope on year for each state.
import { UsageError } from "../errors.js";

export interface EffectColumns {
  ids: string[];
  trend?: string;
}

/** A run of text up to a comma or plus sign that is outside brackets and quoted names. */
const EFFECT = /(?:`(?:\\.|[^`\\])*`|\[[^\]]*\]|[^,+])+/gs;
const TRENDED = /^(.+?)\[(\[?)([^[\]]+)\]\]?$/s;

/** `parseIds` reads a list of columns and their combinations. */
export function parseEffects(
  entries: readonly string[],
  isColumn: (name: string) => boolean,
  parseIds: (text: string) => string[][],
): EffectColumns[] {
  const pieces = entries.flatMap((entry) =>
    isColumn(entry) || !entry.includes("[") ? [entry] : (entry.match(EFFECT) ?? []).map((piece) => piece.trim()),
  );
  const effects = pieces.flatMap((piece): (EffectColumns & { isSlopeOnly?: boolean })[] => {
    const [, groups, doubled, slopes] = (!isColumn(piece) && TRENDED.exec(piece)) || [];
    if (!groups) return parseIds(piece).map((ids) => ({ ids }));
    const trends = parseIds(slopes.trim());
    if (trends.some((columns) => columns.length > 1))
      throw new UsageError(
        "bad-option",
        `The trend in ${piece} must be a plain column. Add it as a column of its own.`,
      );
    return parseIds(groups.trim()).flatMap((ids) =>
      trends.map(([trend]) => ({ ids, trend, isSlopeOnly: doubled !== "" })),
    );
  });
  const sameIds = (a: EffectColumns, b: EffectColumns): boolean => String(a.ids) === String(b.ids);
  for (const effect of effects) {
    if (effects.some((other) => sameIds(effect, other) && !other.isSlopeOnly)) continue;
    const groups = effect.ids.join(":");
    throw new UsageError(
      "bad-option",
      `A slope with no intercept cannot be absorbed. Absorb ${groups}[${effect.trend}], or keep factor(${groups}):${effect.trend}.`,
    );
  }
  // An effect with a trend holds the plain effect too.
  const isCovered = (effect: EffectColumns, at: number): boolean =>
    effects.some(
      (other, k) =>
        other.trend && sameIds(effect, other) && (!effect.trend || (k < at && other.trend === effect.trend)),
    );
  return effects.filter((effect, at) => !isCovered(effect, at)).map(({ ids, trend }) => ({ ids, trend }));
}

// Ids and categories that may have been split or merged on their way here.
import { absoluteSum } from "../arrays.js";
import type { Warning } from "../errors.js";
import { type Column, isFactor } from "../table/column.js";

export function idWarnings(name: string, column: Column): Warning[] {
  if (!isFactor(column)) return roundedIds(name, column);
  const { levels, values } = column;
  const spellings = new Map<number | string, string>();
  for (const [at, level] of levels.entries()) {
    // Long ids share a double without being alike.
    if (values && Math.abs(values[at]) > Number.MAX_SAFE_INTEGER) continue;
    const key = values ? values[at] : looseSpelling(String(level));
    const other = spellings.get(key);
    if (other !== undefined) {
      const message = `"${name}" holds both "${other}" and "${level}", which count as different. If they are one, spell them alike.`;
      return [{ code: "similar-labels", message }];
    }
    spellings.set(key, level);
  }
  return [];
}

/** Without the differences that typing and word processors bring: case, spaces, curly quotes and dashes. */
function looseSpelling(text: string): string {
  // An engine without Unicode tables may lack `normalize`, and then misses only the rarer look-alikes.
  return (text.normalize?.("NFKC") ?? text)
    .toLowerCase()
    .replace(/[\u2018\u2019]/g, "'")
    .replace(/[\u201c\u201d]/g, '"')
    .replace(/[\u2010-\u2015]/g, "-")
    .replace(/[\s\u200b]+/g, " ")
    .trim();
}

function roundedIds(name: string, ids: Float64Array): Warning[] {
  if (absoluteSum(ids) <= Number.MAX_SAFE_INTEGER) return [];
  for (let row = 0; row < ids.length; row++) {
    if (!(Math.abs(ids[row]) > Number.MAX_SAFE_INTEGER)) continue;
    const message = `The ids in "${name}" are numbers as large as ${ids[row]}, which may have lost their last digits, so that different ids look alike. Store them as text.`;
    return [{ code: "rounded-ids", message }];
  }
  return [];
}

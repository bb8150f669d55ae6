// Each row's fitted value and residual, as a file whose rows are the data's.
import { UsageError } from "../errors.js";
import type { FitResult } from "../result.js";
import { csvField } from "./tidy.js";

const ROWS_A_PIECE = 10_000;

/** The text in pieces, since the whole may be too long for one string. A dropped row has its number and empty cells. */
export function* savedRowPieces(result: FitResult, delimiter = ","): Generator<string> {
  const columns = (result.outcomes ?? [result]).flatMap(({ outcome, fitted, residuals }) => {
    if (!fitted || !residuals) throw new UsageError("bad-option", "The result has no rows. Fit with save: true.");
    const suffix = result.outcomes ? `_${outcome}` : "";
    return [
      { name: `fitted${suffix}`, values: fitted },
      { name: `residual${suffix}`, values: residuals },
    ];
  });
  yield `${["row", ...columns.map(({ name }) => csvField(name))].join(delimiter)}\n`;
  const { length } = columns[0].values;
  for (let first = 0; first < length; first += ROWS_A_PIECE) {
    let piece = "";
    for (let row = first; row < Math.min(length, first + ROWS_A_PIECE); row++)
      piece += `${[row + 1, ...columns.map(({ values }) => values[row])].join(delimiter)}\n`;
    yield piece;
  }
}

/** The fitted values and residuals of a fit with `save`, as CSV with one line for each row of the data. */
export function formatRows(result: FitResult): string {
  return [...savedRowPieces(result)].join("");
}

/** For printing or storing a result whose rows are kept elsewhere. */
export function withoutRows({ fitted: _fitted, residuals: _residuals, ...result }: FitResult): FitResult {
  return result.outcomes ? { ...result, outcomes: result.outcomes.map(withoutRows) } : result;
}

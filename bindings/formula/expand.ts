import { cached, indices } from "../arrays.js";
import { requireColumns, requireRoom } from "../limits.js";
import { intersect, type Partition, sortByGroup } from "../sample/partition.js";
import type { Sample } from "../sample/sample.js";
import type { TableView } from "../table/table.js";
import type { Term, Variable } from "./algebra.js";
import { Centring, type Given } from "./centring.js";
import { type Columns, SPARSE_DENSITY } from "./columns.js";
import { evaluate } from "./evaluate.js";
import { isFactorVariable, levelsOf } from "./levels.js";
import { orthogonalPolynomials } from "./poly.js";

interface Numeric {
  name: string;
  values: Float64Array;
  /** The rows that are not zero, if they are few. */
  nonZeros?: Int32Array;
}

/** A variable on the sample: one or more numeric columns, or the levels of a factor. */
type Expanded = Numeric[] | Partition;

/** Turns terms into recipes. Each variable is computed once, and an interaction only refers to its variables. */
export class Expander {
  private readonly table: TableView;
  private readonly sample: Sample;
  private readonly variables = new Map<Variable, Expanded>();
  private readonly cellRows = new Map<string, Int32Array[]>();
  private readonly centring: Centring;

  /** `given` is what the regression always holds beside these terms. */
  constructor(table: TableView, sample: Sample, given: Given) {
    this.centring = new Centring(table, sample, given);
    this.table = table;
    this.sample = sample;
  }

  /** `among` is all the controls. Given those, a candidate that is nearly collinear with its lower terms is centred. */
  expand(terms: readonly Term[], among?: Given): Columns {
    const variables = [...new Set(terms.flat())];
    const computed = variables.reduce((count, variable) => count + computedColumns(variable), 0);
    requireRoom(8 * this.sample.n * computed, "Computing the terms", "Use fewer rows or fewer transformed columns.");
    const columns: Columns = { names: [], recipes: [], lastLevels: new Set() };
    const wider = among && new Centring(this.table, this.sample, among);
    for (const term of terms) this.addTerm(term, columns, wider);
    return columns;
  }

  private addTerm(term: Term, columns: Columns, wider?: Centring): void {
    const expanded = term.map((variable) => cached(this.variables, variable, () => this.expandVariable(variable)));
    const factors = expanded.filter((variable): variable is Partition => !Array.isArray(variable));
    const numerics = expanded.filter((variable) => Array.isArray(variable));
    const cells = factors.length > 0 ? this.cellsOf(factors) : [undefined];
    const width = numerics.reduce((count, { length }) => count * length, cells.length);
    requireColumns(columns.names.length + width, `The terms up to ${term.map(({ label }) => label).join(":")}`);
    const choices = numerics.reduce<Numeric[][]>(
      (chosen, options) => options.flatMap((option) => chosen.map((earlier) => [...earlier, option])),
      [[]],
    );
    const centred = (wider?.isNearlyCollinear(term) ? wider : this.centring).partsOf(term);
    const isPoly = term.filter((_, at) => Array.isArray(expanded[at])).map(({ kind }) => kind === "poly");
    for (const cell of cells) {
      for (const choice of choices) {
        if (cells.length > 1 && cell === cells.at(-1)) columns.lastLevels?.add(columns.names.length);
        let next = 0;
        const pieces = expanded.map((variable) =>
          Array.isArray(variable)
            ? choice[next++].name
            : `${variable.name}=${variable.label(variable.codes[cell?.[0] ?? 0])}`,
        );
        columns.names.push(pieces.join(":"));
        const parts = choice.map(({ values }) => values);
        columns.recipes.push({
          parts: centred ? [...centred, ...parts.filter((_, at) => isPoly[at])] : parts,
          rows: cell ?? fewestRows(choice),
          written: centred && parts,
          factorTerm: cell && term,
        });
      }
    }
  }

  /** The rows of each combination of levels that occurs. */
  private cellsOf(factors: Partition[]): Int32Array[] {
    return cached(this.cellRows, JSON.stringify(factors.map(({ name }) => name)), () => {
      const bytes = 4 * this.sample.n * (this.cellRows.size + 1);
      requireRoom(bytes, "Listing the rows of each dummy", "Use fewer rows or fewer interactions of factors.");
      const cells = factors.reduce(intersect);
      const { rows, starts } = sortByGroup(cells);
      return indices(cells.count).map((cell) => rows.subarray(starts[cell], starts[cell + 1]));
    });
  }

  private expandVariable(variable: Variable): Expanded {
    const { table, sample } = this;
    const { expression, label } = variable;
    if (isFactorVariable(variable, table)) return levelsOf(variable, table, sample);
    const values = evaluate(expression, table, sample, label);
    if (variable.kind !== "poly") return [{ name: label, values, nonZeros: nonZeroRows(values) }];
    return orthogonalPolynomials(values, variable.degree, label).map((values, at) => ({
      name: `${label}${at + 1}`,
      values,
    }));
  }
}

function computedColumns(variable: Variable): number {
  if (variable.kind === "poly") return variable.degree;
  return variable.expression.kind === "column" ? 0 : 1;
}

function nonZeroRows(values: Float64Array): Int32Array | undefined {
  const most = values.length * SPARSE_DENSITY;
  let count = 0;
  for (let row = 0; row < values.length; row++) if (values[row] !== 0 && ++count > most) return undefined;
  const rows = new Int32Array(count);
  for (let row = 0, at = 0; at < count; row++) if (values[row] !== 0) rows[at++] = row;
  return rows;
}

function fewestRows(choice: readonly Numeric[]): Int32Array | undefined {
  return choice.flatMap(({ nonZeros }) => (nonZeros ? [nonZeros] : [])).sort((a, b) => a.length - b.length)[0];
}

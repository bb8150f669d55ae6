// Sums over the rows of every interaction a·b times a vector v, as the matrix product A' diag(v) B. A block of the
// variables stays in the cache, and no interaction is ever made.
import { addPanelProducts, packPanels } from "./panels";
import { Doubles, List } from "./pointers";
import { gather, multiply } from "./vectors";

export const INTERACTION_ROWS = 256;
/** Neighbouring groups, such as the periods of a panel, share cache lines. So this many take turns, a block each. */
export const GROUPS_AT_ONCE = 8;

/** Columns as a left factor times a right one. A tile has eight cells: two left factors by four right ones. */
@unmanaged
class Interactions {
  variables: List<Doubles>;
  variableCount: i32;
  /** Left factor i is the product of the variables that leftVariables lists from leftStarts[i] on. Their count is even. */
  leftStarts: List<i32>;
  leftVariables: List<i32>;
  leftCount: i32;
  /** The right factors are the first variables. */
  rightCount: i32;
  /** The tiles of each pair of left factors start at tileStarts[pair], and tilePanels has their right factors. */
  tileStarts: List<i32>;
  tilePanels: List<i32>;
  cellCount: i32;
}

@unmanaged
class InteractionPass {
  vectors: List<Doubles>;
  vectorCount: i32;
  /** Whether the interactions are squared. */
  squared: i32;
  /** By cell: what to subtract from the interaction on every row. */
  centres: Doubles;
  /** The rows, by group. Null if they are taken in their own order. */
  order: List<i32>;
  groupStarts: List<i32>;
  /** The first group of each task. */
  taskStarts: List<i32>;
  /** Zeros. For each task and vector, three values a cell: Σ c, Σ c² and Σ size · c, over its groups' sums c. */
  out: Doubles;
}

@unmanaged
class InteractionScratch {
  /** INTERACTION_ROWS values for each variable and vector, and then for two left factors. */
  blocks: List<Doubles>;
  panels: Doubles;
  /** For each of GROUPS_AT_ONCE groups and each vector: the sum in each cell, and then the sum of the vector itself. */
  sums: Doubles;
}

export function sumInteractions(
  task: i32,
  thread: i32,
  table: Interactions,
  pass: InteractionPass,
  scratches: List<InteractionScratch>,
): void {
  const scratch = scratches[thread];
  const size = pass.vectorCount * (table.cellCount + 1);
  const last = pass.taskStarts[task + 1];
  for (let first = pass.taskStarts[task]; first < last; first += GROUPS_AT_ONCE) {
    const count = min(GROUPS_AT_ONCE, last - first);
    const starts = pass.groupStarts.from(first);
    scratch.sums.clear(count * size);
    let longest = 0;
    for (let g = 0; g < count; g++) longest = max(longest, starts[g + 1] - starts[g]);
    for (let done = 0; done < longest; done += INTERACTION_ROWS) {
      for (let g = 0; g < count; g++) {
        const rows = min(INTERACTION_ROWS, starts[g + 1] - starts[g] - done);
        if (rows > 0) addBlock(table, pass, scratch, starts[g] + done, rows, scratch.sums.from(g * size));
      }
    }
    for (let g = 0; g < count; g++)
      addMoments(pass, table.cellCount, task, scratch.sums.from(g * size), starts[g + 1] - starts[g]);
  }
}

function addMoments(pass: InteractionPass, cells: i32, task: i32, groupSums: Doubles, rows: i32): void {
  for (let j = 0; j < pass.vectorCount; j++) {
    const sums = groupSums.from(j * (cells + 1));
    const out = pass.out.from(3 * cells * (task * pass.vectorCount + j));
    for (let cell = 0; cell < cells; cell++) {
      const sum = sums[cell] - pass.centres[cell] * sums[cells];
      out[3 * cell] += sum;
      out[3 * cell + 1] += sum * sum;
      out[3 * cell + 2] += sum * rows;
    }
  }
}

function addBlock(
  table: Interactions,
  pass: InteractionPass,
  scratch: InteractionScratch,
  first: i32,
  count: i32,
  groupSums: Doubles,
): void {
  const rows = (count + 3) & ~3;
  const blocks = scratch.blocks;
  const vectors = blocks.from(table.variableCount);
  const lefts = vectors.from(pass.vectorCount);
  for (let k = 0; k < table.variableCount; k++) {
    readBlock(blocks[k], table.variables[k], pass.order, first, count);
    if (pass.squared) multiply(blocks[k], blocks[k], blocks[k], rows);
  }
  packPanels(blocks, table.rightCount, 0, rows, scratch.panels);
  for (let j = 0; j < pass.vectorCount; j++) {
    const sums = groupSums.from(j * (table.cellCount + 1));
    readBlock(vectors[j], pass.vectors[j], pass.order, first, count);
    let total: f64 = 0;
    for (let row = 0, vector = vectors[j]; row < count; row++) total += vector[row];
    sums[table.cellCount] += total;
    for (let i = 0; i < table.leftCount; i += 2) {
      const u = leftTimes(table, i, blocks, vectors[j], rows, lefts[0]);
      const v = leftTimes(table, i + 1, blocks, vectors[j], rows, lefts[1]);
      for (let tile = table.tileStarts[i >> 1]; tile < table.tileStarts[(i >> 1) + 1]; tile++)
        addPanelProducts(scratch.panels.from(4 * rows * table.tilePanels[tile]), u, v, rows, sums.from(8 * tile), 2);
    }
  }
}

/** Ends the block with zeros, up to a multiple of four. */
function readBlock(out: Doubles, source: Doubles, order: List<i32>, first: i32, count: i32): void {
  if (changetype<usize>(order) !== 0) gather(out, source, order.from(first), count);
  else memory.copy(changetype<usize>(out), changetype<usize>(source.from(first)), (<usize>count) << 3);
  for (let row = count; row & 3; row++) out[row] = 0;
}

/** Left factor i times the vector. */
function leftTimes(
  table: Interactions,
  i: i32,
  blocks: List<Doubles>,
  vector: Doubles,
  rows: i32,
  out: Doubles,
): Doubles {
  let product = vector;
  for (let at = table.leftStarts[i]; at < table.leftStarts[i + 1]; at++) {
    multiply(out, product, blocks[table.leftVariables[at]], rows);
    product = out;
  }
  return product;
}
